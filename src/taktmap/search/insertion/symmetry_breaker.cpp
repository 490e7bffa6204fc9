#include "taktmap/search/insertion/symmetry_breaker.hpp"

#include <tuple>

namespace taktmap::search {

bool SymmetryBreaker::may_decide(TaskId task) const {
  const TaskId leader = problem_.tasks[task].leader;
  if (leader != task) return arrangement_.core(leader) != none;
  if (arrangement_.mode_id(task) == none) {
    const TaskId twin = problem_.tasks[task].previous_twin;
    return twin == none || arrangement_.mode_id(twin) != none;
  }
  const TaskId twin = core_twin(task);
  return twin == none || arrangement_.core(twin) != none;
}

TaskId SymmetryBreaker::core_twin(TaskId task) const {
  const TaskId twin = problem_.tasks[task].previous_twin;
  const bool alike = twin != none && arrangement_.mode_id(twin) == arrangement_.mode_id(task);
  return alike && !arrangement_.mode(task).ranked ? twin : none;
}

bool SymmetryBreaker::allows_mode(TaskId task, ModeId mode, std::size_t rank) const {
  const TaskId twin = problem_.tasks[task].previous_twin;
  if (twin == none) return true;
  const bool in_order = mode == arrangement_.mode_id(twin)
                            ? !arrangement_.mode(twin).ranked || rank > arrangement_.rank(twin)
                            : mode > arrangement_.mode_id(twin);
  return in_order || !meter_.applies(Rule::twin_modes);
}

bool SymmetryBreaker::allows_core(TaskId task, CoreId core) const {
  const ClassId on = problem_.class_of[core];
  if (arrangement_.on(core).empty()) {
    const auto empty = [&](CoreId other) { return arrangement_.on(other).empty(); };
    const CoreId first_empty = *std::ranges::find_if(problem_.classes[on].cores, empty);
    if (core != first_empty && meter_.applies(Rule::core_symmetry)) return false;
  }
  const TaskId twin = core_twin(task);
  if (twin == none) return true;
  const CoreId theirs = arrangement_.core(twin);
  const bool in_order = std::pair(on, core) >= std::pair(problem_.class_of[theirs], theirs);
  return in_order || !meter_.applies(Rule::twin_cores);
}

Arrangement::Range SymmetryBreaker::positions(TaskId task, CoreId core, const Goal& goal) const {
  Arrangement::Range range = arrangement_.positions_for(task, core);
  const std::vector<TaskId>& order = arrangement_.on(core);
  // A thread is where its leader is, so the other callbacks are kept at the end.
  if (problem_.tasks[task].leader != task) return {order.size(), order.size()};
  const TaskId twin = core_twin(task);
  for (std::size_t position = 0; position < order.size(); ++position) {
    const TaskId other = order[position];
    if (problem_.tasks[other].leader != other) range.last = std::min(range.last, position);
    if ((other == twin && meter_.applies(Rule::twin_cores)) ||
        (belongs_below(task, other, goal) && meter_.applies(Rule::deadline_order))) {
      range.first = std::max(range.first, position + 1);
    } else if (belongs_below(other, task, goal) && meter_.applies(Rule::deadline_order)) {
      range.last = std::min(range.last, position);
    }
  }
  return range;
}

// The exchange argument for deadline-monotonic priorities. Moved to just below `high`, `low` ends
// no later than `high` did, and every other bound stays or falls.
bool SymmetryBreaker::belongs_below(TaskId low, TaskId high, const Goal& goal) const {
  const TaskInfo& a = problem_.tasks[low];
  const TaskInfo& b = problem_.tasks[high];
  if (std::tie(a.deadline, a.first_twin, low) < std::tie(b.deadline, b.first_twin, high)) {
    return false;
  }
  const Mode& mode = arrangement_.mode(low);
  const bool only_needs_to_fit = a.weight == 0 && a.chains.empty();
  const bool plain = mode.away == 0 && !mode.suspends && mode.uses.empty() && a.jitter == 0;
  const bool preempts_once =
      !arrangement_.mode(high).suspends || 2 * goal.caps[high] <= b.arrivals.period();
  return only_needs_to_fit && plain && preempts_once;
}

}  // namespace taktmap::search
