#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "taktmap/generate/generate.hpp"
#include "taktmap/search/optimize.hpp"

namespace taktmap::cli {

/// The command line, parsed. A command reads the members of the options that it lists.
struct Arguments {
  std::chrono::steady_clock::time_point launched = std::chrono::steady_clock::now();

  std::string model;
  std::optional<std::string> deployment;  ///< The one to analyse, or to start from.
  std::optional<std::string> output;
  bool json = false;
  bool verbose = false;

  std::optional<Objective> objective;
  Analysis analysis = default_analysis;
  std::optional<Policy> policy;
  std::optional<Scale> wcet_scale;
  std::uint64_t seed = 1;

  std::chrono::duration<double> time_limit = OptimizeOptions{}.time_limit;
  double gap = 0;
  unsigned threads = 0;

  GenerateOptions generator;  ///< Its seed and policy are those above.
};

}  // namespace taktmap::cli
