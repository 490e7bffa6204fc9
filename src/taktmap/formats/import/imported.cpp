#include "taktmap/formats/import/imported.hpp"

namespace taktmap {

PartialTask outline_of(const Task& task) {
  const std::vector<Place> on_core(task.segments.size());
  CostByType wcet(task.segments.empty() ? 0 : task.segments.front().wcet.size());
  for (CoreTypeId type = 0; type < wcet.size(); ++type) wcet[type] = task.cpu_time(type, on_core);
  return {task.name, task.period, task.deadline, std::move(wcet)};
}

}  // namespace taktmap
