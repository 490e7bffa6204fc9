#pragma once

#include <map>
#include <optional>

#include "taktmap/formats/amalthea/read/reading.hpp"
#include "taktmap/formats/amalthea/read/scheduling.hpp"
#include "taktmap/model/metric.hpp"

namespace taktmap::amalthea {

struct LatencyLimits {
  std::optional<Duration> reaction;
  std::optional<Duration> age;
  ByMetric<std::optional<Duration>> recorded;  ///< Those whose metric an export has named.

  [[nodiscard]] bool any() const { return reaction || age || recorded != decltype(recorded){}; }
};

void tighten(std::optional<Duration>& limit, Duration time);

/// The strictest limit of each kind that can be checked.
struct Requirements {
  std::map<Node, Duration> deadlines;       ///< By task or interrupt routine.
  std::map<Node, LatencyLimits> latencies;  ///< By event chain or process chain.

  [[nodiscard]] std::optional<Duration> deadline_of(Node task) const;
};

/// Every other requirement and timing constraint is noted as left out.
Requirements read_requirements(Reading& reading, const Scheduling& scheduling);

}  // namespace taktmap::amalthea
