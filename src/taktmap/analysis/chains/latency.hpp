#pragma once

#include <optional>
#include <span>
#include <vector>

#include "taktmap/analysis/analysis.hpp"

namespace taktmap {

/// The part of a chain's latency that no deployment changes: the period of each task that samples
/// or, under LET, all of it. That can take thousands of steps, so keep the result out of hot loops.
/// With triggers, this and the least responses are a lower bound.
Duration sampling_delay(const Model& model, const Chain& chain);

/// The tasks whose responses make up the rest of it: none under LET.
std::span<const TaskId> responding_tasks(const Chain& chain);

/// From an arrival of the chain's first task until its data has passed through the last.
std::optional<Duration> chain_latency(const Model& model, const Chain& chain, const Bounds& bounds);
/// The same in a model without triggers and executors.
std::optional<Duration> chain_latency(const Model& model, const Chain& chain,
                                      const std::vector<TaskBound>& tasks);

}  // namespace taktmap
