#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>

#include "taktmap/analysis/result.hpp"

namespace taktmap {

/// Where a running optimiser stands.
struct Progress {
  double seconds = 0;
  std::optional<Score> value;  ///< Of the best deployment so far.
  Score bound = 0;
};

inline constexpr unsigned max_threads = 1024;

struct OptimizeOptions {
  std::optional<Objective> objective;  ///< By default max-latency with chains, else max-ratio.
  Analysis analysis = default_analysis;
  std::chrono::duration<double> time_limit{10.0};
  double gap = 0;        ///< Stop once (value − bound) / value is at most this.
  unsigned threads = 0;  ///< 0 uses every core.
  std::uint64_t seed = 1;
  std::optional<Deployment> start;  ///< If it meets every requirement, the answer is no worse.

  // Both are called about every 20 ms, on the thread that called `optimize` and no other.
  std::function<void(const Progress&)> on_progress;
  std::function<bool()> interrupted;  ///< Once true, the best deployment so far is returned.
};

/// Finds the best deployment. Throws InputError for a model or options that are not valid, and
/// InternalError if the plain analysis does not confirm the answer.
Result optimize(const Model& model, const OptimizeOptions& options = {});

}  // namespace taktmap
