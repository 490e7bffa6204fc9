#pragma once

#include <map>
#include <optional>
#include <vector>

#include "taktmap/formats/amalthea/read/handovers.hpp"
#include "taktmap/formats/amalthea/read/requirements.hpp"
#include "taktmap/formats/amalthea/read/timing.hpp"

namespace taktmap::amalthea {

/// Where the mapping has an interrupt routine.
struct RoutineSource {
  Node allocation;  ///< May be null.
  std::optional<CoreId> core;
  std::int64_t priority = 0;  ///< Among the routines.
  bool copied = false;        ///< The model has it once for each of several cores.
  bool movable = false;       ///< Like a task, it is not tied to the core of its allocation.
};

/// What lies behind one task of the model.
struct TaskSource {
  Node node;
  std::vector<Node> callees;  ///< By segment; null where there is none.
  Timing timing;
  std::optional<RoutineSource> routine;
  /// Its own code, and not just a group in it, is a section or holds a task group's lock.
  bool unyielding = false;

  /// The process and its callees.
  [[nodiscard]] std::vector<Node> parts() const;
  [[nodiscard]] bool is_copy() const { return routine && routine->copied; }
};

/// A task that takes no time and is not in the file. It makes a series of activations that `after`
/// cannot name otherwise, such as those of a timer beside a trigger.
struct Relay {
  Task task;
  TaskId owner = 0;  ///< The task that it activates, and whose core it shares.
};

struct Software {
  std::vector<Task> tasks;
  std::vector<TaskSource> sources;  ///< By task.
  std::map<Node, TaskId> ids;       ///< A callee has that of its caller, and a copied routine none.
  std::vector<PartialTask> partial;
  std::vector<Relay> relays;  ///< In the model, they follow the tasks.

  /// A task or a relay.
  [[nodiscard]] const Task& task(TaskId id) const {
    return id < tasks.size() ? tasks[id] : relays[id - tasks.size()].task;
  }
  /// For a relay, that of its owner.
  [[nodiscard]] const TaskSource& source(TaskId id) const {
    return sources[id < tasks.size() ? id : relays[id - tasks.size()].owner];
  }
  [[nodiscard]] std::optional<TaskId> id_of(Node process) const;
};

/// The tasks and interrupt routines with their timing and segments, so far fully preemptive.
Software read_software(Reading& reading, const Hardware& hardware, const Scheduling& scheduling,
                       ActivityReader& activities, const Requirements& requirements);

}  // namespace taktmap::amalthea
