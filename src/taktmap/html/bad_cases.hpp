#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "taktmap/html/report_page.hpp"
#include "taktmap/simulation/trace.hpp"

namespace taktmap::html {

/// A simulated schedule that is worth a look.
struct Schedule {
  std::shared_ptr<const simulation::Trace> trace;
  /// The job that makes it a bad case. Empty for the run in which all tasks start together.
  std::optional<simulation::Job> job;
};

struct BadCases {
  /// The longest response seen of each task. Empty if nothing was simulated.
  std::vector<std::optional<Duration>> observed;
  std::vector<Schedule> schedules;  ///< The most telling first.
  std::uint64_t scenarios = 0;
};

/// Throws InternalError if a simulated response is above its bound.
BadCases find_bad_cases(const Model& model, const Assessment& answer, const Options& options);

}  // namespace taktmap::html
