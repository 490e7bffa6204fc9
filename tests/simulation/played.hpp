#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "analysis/ranked.hpp"
#include "taktmap/simulation/simulate.hpp"

namespace taktmap::simulation {

/// One run, with times in nanoseconds.
struct Played {
  Played(const testing::Ranked& set, const std::vector<std::int64_t>& offsets, std::int64_t length,
         const std::vector<Deviation>& deviations = {}) {
    Scenario scenario{Duration{length}, {}, deviations};
    for (const std::int64_t offset : offsets) scenario.offsets.emplace_back(offset);
    seen = simulate(set.model, set.deployment, scenario, &trace);
    for (const auto& response : seen.responses) responses.push_back(response.value().ns());
    for (const std::size_t index : trace.grants) grants.push_back(trace.requests[index].task);
  }

  /// One character a nanosecond: the task's number, '#' for background work, '~' for a context
  /// switch, '?' for spinning for a lock and '.' for idle.
  [[nodiscard]] std::string core(CoreId id) const {
    std::string line(static_cast<std::size_t>(trace.end.ns()), '.');
    for (const Slice& slice : trace.slices) {
      if (slice.activity == Activity::request || slice.resource != id) continue;
      char mark = static_cast<char>('0' + slice.task);
      if (slice.activity == Activity::background) mark = '#';
      if (slice.activity == Activity::context_switch) mark = '~';
      if (slice.activity == Activity::lock_wait) mark = '?';
      std::fill(line.begin() + slice.start.ns(), line.begin() + slice.end.ns(), mark);
    }
    return line;
  }

  Observation seen;
  Trace trace;
  testing::Responses responses;
  std::vector<TaskId> grants;
};

}  // namespace taktmap::simulation
