#pragma once

#include <cstddef>
#include <vector>

#include "taktmap/model/model.hpp"

// What follows from `after`. Every source must exist.
namespace taktmap {

/// Whether any task is triggered or a callback.
bool has_pipelines(const Model& model);

/// Whether the step from `producer` to `consumer` in a chain is triggered, and not sampled.
bool triggers(const Model& model, TaskId producer, TaskId consumer);

/// By task: the tasks that are `after` it, ascending.
std::vector<std::vector<TaskId>> successors_of(const Model& model);

/// The tasks, each after its sources. Those in or behind a cycle are left out.
std::vector<TaskId> in_trigger_order(const Model& model);

/// The groups of two or more tasks that triggers connect.
std::vector<std::vector<TaskId>> pipelines_in(const Model& model);

/// The period of its source, the shortest under `any` or the longest under `all`, times `every`.
Wide derived_period(const Model& model, const Task& task);

/// Sets the period of each triggered task, and its deadline too if that was equal to its period.
/// Call it after building or changing a model in code. What is not valid is left to `validate`.
void derive_periods(Model& model);

/// By task: whether it is an `all` join whose sources follow one periodic task at one rate, so that
/// its job k waits for job k of each. The periods must be derived.
std::vector<bool> matched_joins(const Model& model);

/// By task: how many of its jobs arrive in a nanosecond in the long run, at most.
std::vector<double> arrival_rates(const Model& model);

/// How many queues a callback has, and so how often it can run in one round of its executor: a
/// join of `any` is one subscription for each source.
inline std::size_t queues_of(const Task& callback) {
  return callback.joins(Join::any) ? callback.after.size() : 1;
}

}  // namespace taktmap
