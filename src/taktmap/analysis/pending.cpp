#include "taktmap/analysis/pending.hpp"

#include <algorithm>

#include "taktmap/analysis/pipelines/pipeline_bounds.hpp"

namespace taktmap {

std::optional<std::int64_t> most_pending(const Bounds& bounds, TaskId task) {
  const std::optional<Duration> response = bounds.tasks[task].response;
  if (!bounds.pipelines || !response) return std::nullopt;
  return std::max<std::int64_t>(bounds.pipelines->timeline().arrivals(task, response.value().ns()),
                                1);
}

}  // namespace taktmap
