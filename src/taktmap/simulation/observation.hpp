#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "taktmap/model/duration.hpp"
#include "taktmap/model/metric.hpp"

namespace taktmap::simulation {

using taktmap::ByMetric;
using taktmap::Metric;
using taktmap::metric_keywords;

/// The longest times of one run.
struct Observation {
  /// From a job's arrival to its finish, or to the end of the run. Empty if no job arrived. A
  /// callback's counts from the oldest message that its run supersedes.
  std::vector<std::optional<Duration>> responses;
  /// Empty where no data got through, and where the scenario is outside what a chain assumes: that
  /// the timers in it and behind it are strictly periodic and, under LET, have one offset.
  std::vector<ByMetric<std::optional<Duration>>> chains;
  Duration end;             ///< Before the scenario's length if the steps ran out.
  std::uint64_t steps = 0;  ///< A count of the work done: about one an event.
  Duration begin;           ///< The earliest offset of a timer, or else `end`.

  friend bool operator==(const Observation&, const Observation&) = default;
};

}  // namespace taktmap::simulation
