#pragma once

#include <string>
#include <vector>

#include "taktmap/analysis/result.hpp"

// The locks and tasks behind the terms of a bound. Names are not yet escaped.
namespace taktmap::explain {

/// A part of a term, and what it is due to.
struct Blame {
  std::string what;
  Duration time;
};

/// Null unless the task is a callback.
const Executor* executor_of(const Model& model, TaskId task);

/// By task: whether it is a callback of `executor`, which may be null.
std::vector<bool> callbacks_of(const Model& model, const Executor* executor);

/// What the task's `blocking` key adds to its bound.
Duration stated_blocking(const Model& model, const Bounds& bounds, TaskId task);

/// The rest of its blocking, by blocker: "logger (lock map, 2 times)".
std::vector<Blame> blocking_by_cause(const Model& model, const Assessment& answer, TaskId task);

/// Its `lock_waiting`, by lock: "lock map".
std::vector<Blame> spinning_by_lock(const Model& model, const Assessment& answer, TaskId task);

}  // namespace taktmap::explain
