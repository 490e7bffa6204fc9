#include "taktmap/search/enumeration/arranger.hpp"

#include <cmath>

namespace taktmap::search {

Arranger::Arranger(Layout& layout, Meter& meter)
    : layout_(layout), problem_(layout.problem()), meter_(meter), symmetry_(layout, meter) {
  layout_.place_sources_first();
}

// A task waits for its leader, and for the source that it continues. Otherwise the next is the one
// that is sure to cost the most with those before it, so that poor orders fail early.
void Arranger::add_slots(const LinearSum& sum, Mask tasks, CoreId core, double later) {
  const pipeline::Graph& graph = *problem_.graph;
  const auto delay = [&](TaskId high, TaskId low) {
    const Time cost = problem_.cpu(high, layout_.mode_id(high), problem_.class_of[core]);
    return sum.delay_weight(low) * static_cast<double>(cost);
  };
  for (Mask left = tasks; left != 0; left &= ~bit(slots_.back().task)) {
    std::pair<double, TaskId> best{-1, none};
    for (const TaskId task : Members(left)) {
      const TaskId first = graph[task].continues ? graph[task].sources.front() : graph[task].thread;
      if (first != task && has(left, first)) continue;
      double clash = 0;
      for (const TaskId other : Members(tasks)) {
        if (graph[other].head == graph[task].head) continue;
        clash += std::min(delay(task, other), delay(other, task)) * (has(left, other) ? 0.1 : 1);
      }
      best = std::max(best, {clash, task});
    }
    slots_.push_back({best.second, core, later});
  }
}

template <typename Done>
void Arranger::fill(const LinearSum& sum, const Goal& goal, std::size_t slot, Done done) {
  const auto [task, core, later] = slots_[slot];
  const auto [first, last] = symmetry_.positions(task, core, goal);
  for (std::size_t position = first; position <= last && later <= most_; ++position) {
    const Layout::Mark mark = layout_.mark();
    layout_.assign(task, core, position);
    layout_.settle();
    meter_.spend(slot + 10, 6);
    double excess = 0;
    for (const Slot& placed : std::span(slots_).first(slot + 1))
      excess += sum.excess(layout_, placed.task);
    if (excess + later <= most_ && layout_.still_within(goal, mark) &&
        layout_.value() <= goal.most) {
      if (slot + 1 == slots_.size()) {
        done(excess);
      } else {
        fill(sum, goal, slot + 1, done);
      }
    }
    layout_.rollback(mark);
  }
}

double Arranger::least_excess(const LinearSum& sum, const Goal& goal, const CoreSet& set,
                              double most) {
  slots_.clear();
  add_slots(sum, set.tasks, problem_.classes[set.on].cores.front(), 0);
  most_ = most;
  double least = HUGE_VAL;
  fill(sum, goal, 0, [&](double excess) {
    least = excess;
    most_ = excess <= set.excess ? -HUGE_VAL : std::nextafter(excess, -HUGE_VAL);
  });
  return least;
}

std::optional<Plan> Arranger::best_plan(const LinearSum& sum, Goal& goal,
                                        std::span<const CoreSet> sets, double most) {
  slots_.clear();
  std::vector<std::size_t> used(problem_.classes.size());
  for (std::size_t index = 0; index < sets.size(); ++index) {
    double later = 0;
    for (const CoreSet& set : sets.subspan(index + 1)) later += set.excess;
    const ClassId on = sets[index].on;
    add_slots(sum, sets[index].tasks, problem_.classes[on].cores[used[on]++], later);
  }
  most_ = most;
  std::optional<Plan> best;
  fill(sum, goal, 0, [&](double /*excess*/) {
    best = layout_.solution();
    const Score before = goal.most;
    goal = goal_of_beating(problem_, best->value);
    most_ -= static_cast<double>(before - goal.most);
  });
  return best;
}

}  // namespace taktmap::search
