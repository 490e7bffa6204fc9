#include "taktmap/search/enumeration/arranger.hpp"

#include <cmath>

namespace taktmap::search {

// An executor's leader must come before its other callbacks, and a source before the stages that
// continue it. No callback is continued.
Arranger::Arranger(Layout& layout, Meter& meter)
    : layout_(layout), problem_(layout.problem()), meter_(meter), symmetry_(layout, meter) {
  layout_.place_sources_first();
  for (const std::vector<TaskId>& pipeline : problem_.graph->pipelines())
    order_.insert(order_.end(), pipeline.begin(), pipeline.end());
  std::ranges::stable_partition(order_,
                                [&](TaskId task) { return problem_.tasks[task].leader == task; });
}

void Arranger::add_slots(Mask tasks, CoreId core, double later) {
  for (const TaskId task : order_) {
    if (has(tasks, task)) slots_.push_back({task, core, later});
  }
}

template <typename Done>
void Arranger::fill(const LinearSum& sum, const Goal& goal, std::size_t slot, Done done) {
  const auto [task, core, later] = slots_[slot];
  const auto [first, last] = symmetry_.positions(task, core, goal);
  for (std::size_t position = first; position <= last; ++position) {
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

double Arranger::least_excess(const LinearSum& sum, const Goal& goal, Mask tasks, ClassId on,
                              double most) {
  slots_.clear();
  add_slots(tasks, problem_.classes[on].cores.front(), 0);
  most_ = most;
  double least = HUGE_VAL;
  fill(sum, goal, 0, [&](double excess) {
    least = excess;
    most_ = std::nextafter(excess, -HUGE_VAL);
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
    add_slots(sets[index].tasks, problem_.classes[on].cores[used[on]++], later);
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
