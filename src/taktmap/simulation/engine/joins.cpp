#include "taktmap/simulation/engine/joins.hpp"

#include <algorithm>
#include <span>

namespace taktmap::simulation {

void Joins::clear() {
  std::ranges::fill(unused_, 0);
  std::ranges::fill(firings_, 0);
}

Joins::Effect Joins::end(const Layout::Link& link) {
  const Task& task = layout_.model.tasks[link.task];
  const Layout::Program& program = layout_.tasks[link.task];
  const std::int64_t firing = firings_[link.task] + 1 + (program.matched ? unused_[link.input] : 0);
  const std::int64_t job = (firing - 1) / task.every;
  const bool skipped = firing % task.every != 0;
  if (task.joins(Join::all)) {
    ++unused_[link.input];
    if (!take_from_all(program)) return {job, false, skipped};
  }
  ++firings_[link.task];
  return {job, !skipped, skipped};
}

bool Joins::take_from_all(const Layout::Program& task) {
  const auto ends = std::span(unused_).subspan(task.inputs.first, task.inputs.size());
  if (std::ranges::find(ends, 0) != ends.end()) return false;
  for (std::int64_t& count : ends) count = task.matched ? count - 1 : 0;
  return true;
}

}  // namespace taktmap::simulation
