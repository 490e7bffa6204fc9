#pragma once

#include <map>
#include <optional>
#include <vector>

#include "taktmap/formats/amalthea/read/handovers.hpp"
#include "taktmap/formats/amalthea/read/requirements.hpp"

namespace taktmap::amalthea {

/// What lies behind one task of the model.
struct TaskSource {
  Node node;
  std::vector<Node> callees;            ///< By segment; null where there is none.
  std::optional<Duration> longest_gap;  ///< Between two arrivals.
  bool synchronous = false;             ///< It arrives at every multiple of its period.
};

struct Software {
  std::vector<Task> tasks;
  std::vector<TaskSource> sources;  ///< By task.
  std::map<Node, TaskId> ids;       ///< A callee has that of its caller.
  std::vector<PartialTask> partial;

  [[nodiscard]] std::optional<TaskId> id_of(Node process) const;
};

/// The tasks with their timing and segments, so far allowed on every core and blocked by nothing.
Software read_software(Reading& reading, const Hardware& hardware, ActivityReader& activities,
                       const Requirements& requirements);

}  // namespace taktmap::amalthea
