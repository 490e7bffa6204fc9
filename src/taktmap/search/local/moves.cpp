#include "taktmap/search/local/moves.hpp"

namespace taktmap::search {

Moves::Moves(Layout& layout, Random& random)
    : problem_(layout.problem()),
      layout_(layout),
      random_(random),
      cores_(ids_below(problem_.core_count())) {
  for (TaskId task = 0; task < problem_.tasks.size(); ++task) {
    if (problem_.tasks[task].modes.size() > 1) flexible_.push_back(task);
  }
}

bool Moves::propose(TaskId task) {
  if ((problem_.tasks[task].modes.size() > 1 || layout_.mode(task).ranked) && random_.percent(50)) {
    if (!change_mode(task, any_mode(task))) return false;
    if (flexible_.empty() || random_.percent(75)) return true;
    // A queue is often worth joining only if someone else leaves it.
    const std::vector<Use>& uses = layout_.mode(task).uses;
    const TaskId other =
        random_.among(uses.empty() ? flexible_ : layout_.users(uses[0].accelerator));
    return change_mode(other, any_mode(other));
  }
  if (problem_.features.has(Feature::pipelines) && random_.percent(25)) return join_relative(task);
  const std::size_t kind = random_.below(100);
  if (kind < 15) return relocate(task, layout_.core(task));
  if (kind < 50 || problem_.tasks[task].group != none) return relocate(task, any_core());
  return random_.percent(20) ? exchange_runs(task) : exchange(task);
}

bool Moves::relocate(TaskId task, CoreId core) {
  if (core == layout_.core(task)) {
    const std::size_t from = layout_.position(task);
    const std::size_t last = layout_.on(core).size() - 1;
    const std::size_t step = 1 + random_.below(2);
    const std::size_t to = random_.percent(25)   ? random_.between(0, last)
                           : random_.percent(50) ? from - std::min(from, step)
                                                 : std::min(from + step, last);
    if (to == from) return false;
    layout_.unassign(task);
    return assign_near(task, core, to);
  }
  const auto move = [&](TaskId mover) {
    layout_.unassign(mover);
    return settle_in(mover, core);
  };
  const std::size_t group = problem_.tasks[task].group;
  return group == none ? move(task) : std::ranges::all_of(problem_.groups[group], move);
}

// Stages of one pipeline hardly delay each other, but a random core seldom has one.
bool Moves::join_relative(TaskId task) {
  const pipeline::Graph& graph = *problem_.graph;
  const TaskId relative = random_.among(graph.pipelines()[graph[task].pipeline]);
  const CoreId core = layout_.core(relative);
  if (core == layout_.core(task)) {
    const CoreId target = any_core();
    return target != core && relocate(task, target) &&
           (layout_.core(relative) == target || relocate(relative, target));
  }
  if (std::ranges::find(cores_, core) == cores_.end()) return false;
  if (problem_.tasks[task].group != none) return relocate(task, core);
  layout_.unassign(task);
  return assign_near(task, core, layout_.position(relative) + random_.below(2));
}

bool Moves::exchange(TaskId task) {
  const CoreId home = layout_.core(task);
  const CoreId away = any_core();
  const std::vector<TaskId>& order = layout_.on(away);
  if (away == home || order.empty()) return relocate(task, away);
  const std::size_t position = std::min(likely_position(task, away), order.size());
  const std::size_t theirs =
      position - (position == order.size() || (position > 0 && random_.percent(50)) ? 1 : 0);
  const std::size_t ours = layout_.position(task);
  const TaskId other = order[theirs];
  layout_.unassign(task);
  layout_.unassign(other);
  if (!(random_.percent(60) ? assign_near(task, away, theirs) : settle_in(task, away)))
    return false;
  const std::size_t kind = random_.below(100);
  if (kind < 50) return assign_near(other, home, ours);
  return settle_in(other, kind < 80 ? home : any_core());
}

// Tasks that suit each other move together: all from some position down, or a few neighbours.
bool Moves::exchange_runs(TaskId task) {
  const CoreId home = layout_.core(task);
  const CoreId away = any_core();
  if (away == home) return false;
  const std::size_t from = layout_.position(task);
  const std::size_t to = likely_position(task, away);
  const bool whole = random_.percent(50);
  const auto lift = [&](CoreId core, std::size_t first, std::vector<TaskId>& run) {
    const std::vector<TaskId>& order = layout_.on(core);
    const std::size_t end =
        whole ? order.size() : std::min(order.size(), first + 1 + random_.below(3));
    run.clear();
    for (std::size_t position = end; position-- > first;) {
      run.push_back(order[position]);
      layout_.unassign(run.back());
    }
  };
  lift(home, from, ours_);
  lift(away, to, theirs_);
  return std::ranges::all_of(ours_, [&](TaskId mover) { return assign_near(mover, away, to); }) &&
         std::ranges::all_of(theirs_, [&](TaskId mover) { return assign_near(mover, home, from); });
}

bool Moves::change_mode(TaskId task, ModeId mode) {
  const CoreId home = layout_.core(task);
  const bool stays = problem_.tasks[task].group != none || random_.percent(60);
  const CoreId core = stays ? home : any_core();
  if (!runs(task, mode, core)) return false;
  const std::size_t before = layout_.position(task);
  layout_.unassign(task);
  layout_.unchoose(task);
  choose_and_assign(task, mode, core,
                    core == home && random_.percent(60) ? before : likely_position(task, core));
  return true;
}

void Moves::choose_and_assign(TaskId task, ModeId mode, CoreId core, std::size_t position) {
  const auto [first, last] = layout_.positions_for(task, core);
  position = std::clamp(position, first, last);
  layout_.choose(task, mode, rank_for(task, core, position));
  layout_.assign(task, core, position);
}

bool Moves::settle_in(TaskId task, CoreId core) {
  return assign_near(task, core, likely_position(task, core));
}

bool Moves::assign_near(TaskId task, CoreId core, std::size_t position) {
  ModeId mode = layout_.mode_id(task);
  const auto [first, last] = layout_.positions_for(task, core);
  const bool out_of_rank = position < first || position > last;
  if (!runs(task, mode, core) || (out_of_rank && random_.percent(30))) {
    if (!runs(task, mode, core)) mode = any_mode(task);
    if (!runs(task, mode, core)) return false;
    layout_.unchoose(task);
    choose_and_assign(task, mode, core, position);
  } else {
    layout_.assign(task, core, std::clamp(position, first, last));
  }
  return true;
}

bool Moves::runs(TaskId task, ModeId mode, CoreId core) const {
  return problem_.cpu(task, mode, problem_.class_of[core]) < never;
}

// A task's present response says how urgent the objective finds it, whatever the objective is.
std::size_t Moves::likely_position(TaskId task, CoreId core) {
  const std::vector<TaskId>& order = layout_.on(core);
  const std::size_t kind = random_.below(100);
  if (kind < 10) return random_.between(0, order.size());
  std::size_t position = 0;
  for (const TaskId other : order) {
    const bool above = kind < 30 ? problem_.tasks[other].deadline < problem_.tasks[task].deadline
                                 : layout_.response(other) < layout_.response(task);
    position += above ? 1 : 0;
  }
  if (kind >= 85) return std::min(position + 1, order.size());
  return kind >= 70 && position > 0 ? position - 1 : position;
}

/// A rank that agrees with that position, for a task without a mode.
std::size_t Moves::rank_for(TaskId task, CoreId core, std::size_t position) {
  std::size_t first = 0;
  std::size_t last = layout_.ranked().size();
  const std::vector<TaskId>& order = layout_.on(core);
  for (std::size_t other_position = 0; other_position < order.size(); ++other_position) {
    const std::size_t rank = layout_.rank(order[other_position]);
    if (rank == none) continue;
    if (other_position < position) {
      first = rank + 1;
    } else {
      last = std::min(last, rank);
    }
  }
  if (const auto allowed = layout_.ranks_for(task);
      allowed.first <= allowed.last && allowed.first <= last && first <= allowed.last) {
    first = std::max(first, allowed.first);
    last = std::min(last, allowed.last);
  }
  if (random_.percent(50)) return random_.between(first, last);
  const auto above = std::ranges::count_if(layout_.ranked(), [&](TaskId other) {
    return layout_.response(other) < layout_.response(task);
  });
  return std::clamp(static_cast<std::size_t>(above), first, last);
}

}  // namespace taktmap::search
