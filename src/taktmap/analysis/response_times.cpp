// The frame that the analyses share: W(t) = C + S + blocking + the interference from above.
//
// A bound rests only on tasks of higher priority, so one pass from the top settles them all.

#include "taktmap/analysis/response_times.hpp"

#include <algorithm>
#include <map>

#include "taktmap/analysis/queue.hpp"

namespace taktmap {
namespace {

/// The higher-priority work on a core, and the first task there that makes it unbounded.
struct CoreState {
  Interference above;
  std::optional<TaskId> unbounded;
};

/// An accelerator's waits, and the first task there that breaks what they assume.
struct AcceleratorState {
  std::map<TaskId, std::optional<Duration>> wait;
  bool assumes_deadlines_above = false;
  std::optional<TaskId> late;
};

std::vector<Queue> queues_of(const Model& model, const Deployment& deployment) {
  std::vector<Queue> queues(model.platform.accelerators.size());
  for (AcceleratorId id = 0; id < queues.size(); ++id) queues[id].accelerator = id;
  for (const TaskId task : by_priority(deployment)) {
    const std::vector<Place>& places = deployment[task].places;
    for (std::size_t s = 0; s < places.size(); ++s) {
      if (!places[s]) continue;
      const Duration request = model.tasks[task].segments[s].offload_to(*places[s])->wcet;
      std::vector<Queue::User>& users = queues[*places[s]].users;
      if (users.empty() || users.back().task != task) users.push_back({.task = task});
      users.back().work += request;
      users.back().longest = std::max(users.back().longest, request);
    }
  }
  return queues;
}

Waits waits_in(const Model& model, const Queue& queue, const Method& method) {
  switch (model.platform.accelerators[queue.accelerator].policy) {
    case Policy::round_robin:
      return round_robin_waits(queue);
    case Policy::fixed_priority:
      return fixed_priority_waits(model, queue, method);
    case Policy::no_contention:
      break;
  }
  return {.by_user = std::vector<std::optional<Duration>>(queue.users.size(), Duration{})};
}

std::vector<AcceleratorState> accelerator_states(const Model& model, const Deployment& deployment,
                                                 const Method& method) {
  std::vector<AcceleratorState> states;
  for (const Queue& queue : queues_of(model, deployment)) {
    const Waits waits = waits_in(model, queue, method);
    AcceleratorState& state = states.emplace_back();
    state.assumes_deadlines_above = waits.assume_deadlines_above;
    for (std::size_t rank = 0; rank < queue.users.size(); ++rank) {
      state.wait[queue.users[rank].task] = waits.by_user[rank];
    }
  }
  return states;
}

/// Every term that does not depend on the other tasks of the core.
TaskBound own_terms(const Model& model, TaskId id, const Assignment& assignment,
                    const std::vector<AcceleratorState>& accelerators) {
  const Task& task = model.tasks[id];
  TaskBound bound;
  bound.cpu = task.cpu_time(model.platform.cores[assignment.core].type, assignment.places).value();
  for (std::size_t s = 0; s < task.segments.size(); ++s) {
    const Place place = assignment.places[s];
    if (!place) continue;
    const Offload& offload = *task.segments[s].offload_to(*place);
    const AcceleratorState& state = accelerators[*place];
    const std::optional<Duration> known_wait = state.wait.at(id);
    if (state.late) {
      bound.miss = Miss{.cause = Miss::Cause::other_task, .task = *state.late};
    } else if (!known_wait) {
      bound.miss = Miss{.cause = Miss::Cause::accelerator_queue, .accelerator = *place};
    }
    const Duration wait = known_wait.value_or(Duration{});
    bound.accelerator += offload.wcet;
    bound.waiting += wait;
    if (offload.wait == Wait::spin) {
      bound.spinning += wait + offload.wcet;
    } else {
      ++bound.suspensions;
    }
  }
  bound.waits_known = !bound.miss;
  bound.blocking = (1 + bound.suspensions) * task.blocking;
  return bound;
}

void add_response(TaskBound& bound, TaskId id, const Task& task, const CoreState& core,
                  const Method& method) {
  bound.window = std::max(task.deadline - task.jitter, Duration{1});  // Windows are positive.
  if (bound.miss) return;
  if (core.unbounded) {
    bound.miss = Miss{.cause = Miss::Cause::other_task, .task = *core.unbounded};
    return;
  }
  const Duration own = bound.cpu + bound.accelerator + bound.waiting + bound.blocking;
  if (const auto window = method.core_window(id, own, core.above)) {
    bound.window = *window;
    bound.response = task.jitter + own + Duration::checked(core.above.in(*window));
  } else {
    bound.miss = Miss{.cause = Miss::Cause::demand};
  }
}

}  // namespace

std::vector<TaskBound> response_times(const Model& model, const Deployment& deployment,
                                      const Method& method) {
  std::vector<AcceleratorState> accelerators = accelerator_states(model, deployment, method);
  std::vector<CoreState> cores(model.platform.cores.size());
  std::vector<TaskBound> bounds(model.tasks.size());

  for (const TaskId id : by_priority(deployment)) {
    const Task& task = model.tasks[id];
    CoreState& core = cores[deployment[id].core];
    TaskBound& bound = bounds[id] = own_terms(model, id, deployment[id], accelerators);
    add_response(bound, id, task, core, method);

    // A late task that never suspends still asks for no more than C in each period.
    if (bound.response || (bound.waits_known && bound.suspensions == 0)) {
      bound.jitter_below = method.core_jitter(id, bound);
      core.above.add({bound.core_time(), task.period, bound.jitter_below});
    } else if (!core.unbounded) {
      core.unbounded = id;
    }
    for (const Place place : deployment[id].places) {
      if (!place || bound.response) continue;
      AcceleratorState& state = accelerators[*place];
      if (state.assumes_deadlines_above && !state.late) state.late = id;
    }
  }
  return bounds;
}

}  // namespace taktmap
