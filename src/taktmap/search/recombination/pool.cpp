#include "taktmap/search/recombination/pool.hpp"

#include <cmath>
#include <utility>

namespace taktmap::search {

void Pool::renew(std::vector<Filling> kept) {
  const Problem& problem = layout_.problem();
  footprints_.clear();
  for (ClassId on = 0; on < problem.classes.size(); ++on) {
    for (TaskId task = 0; task < problem.tasks.size(); ++task)
      footprints_.push_back(layout_.footprint(task, on));
  }
  for (CoreId core = 0; core < problem.core_count(); ++core) {
    if (layout_.on(core).size() > Filling::most_tasks) continue;
    Filling filling{.on = static_cast<std::uint8_t>(problem.class_of[core])};
    for (const TaskId task : layout_.on(core)) filling = filling.with(task, filling.size());
    kept.push_back(filling);
  }
  fillings_.clear();
  indices_.assign(problem.classes.size(), {});
  for (Filling& filling : kept) {
    filling.listed = filling.grown = false;
    if (evaluate(filling)) keep(filling);
  }
}

void Pool::grow(Filling from, const Prices& prices, double most_loss) {
  const Mask others = first_bits(restrictions_.size()) & ~from.tasks;
  if (from.size() < Filling::most_tasks) add_each(others, from, prices, most_loss);
  for (const TaskId task : Members(from.tasks)) {
    Filling base = from.without(task);
    if (!evaluate(base)) continue;
    if (prices.loss(base) < most_loss) keep(base);
    add_each(others | bit(task), base, prices, most_loss);
  }
}

// A task delays each one below it by at least one job, which rules out most without an analysis.
void Pool::add_each(Mask candidates, const Filling& base, const Prices& prices, double most_loss) {
  const std::vector<TaskInfo>& tasks = layout_.problem().tasks;
  const std::size_t size = base.size();
  std::array<Time, Filling::most_tasks> work_above{};
  std::array<double, Filling::most_tasks> weight_below{};
  for (std::size_t top = 0, bottom = size; top < size; ++top, --bottom) {
    work_above[top + 1] = work_above[top] + footprint(base.seats[top], base.on).core;
    weight_below[bottom - 1] = weight_below[bottom] + tasks[base.seats[bottom - 1]].weight;
  }
  const double room = most_loss - prices.loss(base);
  for (const TaskId id : Members(candidates)) {
    const TaskInfo& task = tasks[id];
    const Footprint& print = footprint(id, base.on);
    double to_beat = base.cost + room + prices.prizes[id];
    bool looked_up = false;
    meter_.spend(size + 2, 2);
    for (std::size_t seat = 0; seat <= size; ++seat) {
      const double least =
          base.cost +
          task.weight * static_cast<double>(task.jitter + print.own + work_above[seat]) +
          static_cast<double>(print.core) * weight_below[seat];
      if (least < to_beat && !std::exchange(looked_up, true))
        to_beat = std::min(to_beat, known_cost(base.tasks | bit(id), base.on));
      if (least >= to_beat) continue;
      Filling next = base.with(id, seat);
      if (!evaluate(next) || next.cost >= to_beat) continue;
      to_beat = next.cost;
      keep(next);
    }
  }
}

bool Pool::evaluate(Filling& filling) {
  meter_.spend(filling.size(), 6);
  stack_.truncate(0);
  filling.cost = 0;
  std::size_t least_rank = 0;
  for (const TaskId id : filling.order()) {
    const std::size_t rank = layout_.rank(id);
    if (rank != none && rank < std::exchange(least_rank, rank)) return false;
    const TaskInfo& task = layout_.problem().tasks[id];
    const Footprint& print = footprint(id, filling.on);
    const Time response = stack_.response(task, print, task.deadline);
    if (response > task.deadline) return false;
    responses_[stack_.size()] = response;
    stack_.push(task, print, response);
    filling.cost += task.weight * static_cast<double>(response);
  }
  return true;
}

double Pool::known_cost(Mask tasks, ClassId on) const {
  meter_.spend(1, 15);
  const auto known = indices_[on].find(tasks);
  return known == indices_[on].end() ? HUGE_VAL : fillings_[known->second].cost;
}

void Pool::keep(const Filling& filling) {
  meter_.spend(1, 60);
  for (const TaskId task : Members(filling.tasks)) {
    const Freedom& freedom = restrictions_[task];
    if ((freedom.apart & filling.tasks) != 0 || (freedom.with & ~filling.tasks) != 0) return;
  }
  const auto [entry, is_new] = indices_[filling.on].try_emplace(filling.tasks, fillings_.size());
  if (is_new) {
    fillings_.push_back(filling);
  } else if (filling.cost < fillings_[entry->second].cost) {
    fillings_[entry->second] = filling;
  }
}

}  // namespace taktmap::search
