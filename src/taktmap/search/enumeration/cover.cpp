#include "taktmap/search/enumeration/cover.hpp"

#include <utility>

namespace taktmap::search {
namespace {

/// A node that is split has to refine its sets again in each part, so it may overrun its slice.
constexpr Work overtime = 40 * millisecond;

}  // namespace

EnumerationSearch::Cover::Cover(EnumerationSearch& search, const Node& node, Relaxation& relaxation,
                                std::vector<CoreSet> sets, Findings<Node>& findings)
    : search_(search),
      node_(node),
      catalogue_(*node.catalogue),
      relaxation_(relaxation),
      sets_(std::move(sets)),
      findings_(findings),
      taken_(node.taken),
      room_(search.room_in(catalogue_)) {}

void EnumerationSearch::Cover::run() {
  // With the taken sets among the rest, the bound is one on all deployments that have them.
  sets_.insert(sets_.end(), taken_.begin(), taken_.end());
  double cost = relaxation_.bound(sets_, room_);
  Mask uncovered = first_bits(search_.problem_.tasks.size());
  for (const CoreClass& on : search_.problem_.classes) free_cores_.push_back(on.cores.size());
  for (const CoreSet& set : taken_) {
    cost += relaxation_.reduced_cost(set);
    uncovered &= ~set.tasks;
    --free_cores_[set.on];
  }
  Candidates candidates;
  for (const CoreSet& set : sets_) {
    if ((set.tasks & ~uncovered) == 0) candidates.push_back(reduced_costs_.size());
    reduced_costs_.push_back(relaxation_.reduced_cost(set));
  }
  std::ranges::stable_sort(candidates, {},
                           [&](std::uint32_t index) { return reduced_costs_[index]; });
  least_cost_ = cost;
  extend(uncovered, cost, candidates);
}

TaskId EnumerationSearch::Cover::next_task(Mask uncovered, const Candidates& candidates) const {
  std::array<std::size_t, Catalogue::most_tasks> counts{};
  for (const std::uint32_t index : candidates) {
    for (const TaskId task : Members(sets_[index].tasks)) ++counts[task];
  }
  TaskId scarcest = lowest(uncovered);
  for (const TaskId task : Members(uncovered)) {
    if (counts[task] < counts[scarcest]) scarcest = task;
  }
  return counts[scarcest] > 0 ? scarcest : none;
}

void EnumerationSearch::Cover::extend(Mask uncovered, double cost, const Candidates& candidates) {
  if (uncovered == 0) return arrange(cost);
  Meter& meter = search_.meter_;
  meter.spend(candidates.size() + 10, 5);
  meter.poll();
  const TaskId task = next_task(uncovered, candidates);
  if (task == none) return;
  // A node goes at least one set further, so that it makes progress.
  if (meter.left() < -overtime && taken_.size() > node_.taken.size())
    return postpone(cost, candidates);
  Candidates rest;
  for (const std::uint32_t index : candidates) {
    CoreSet& set = sets_[index];
    if (!has(set.tasks, task) || cost + reduced_costs_[index] > room_) continue;
    const Mask left = uncovered & ~set.tasks;
    --free_cores_[set.on];
    const auto can_follow = [&] {
      rest.clear();
      const double room = room_ - cost - reduced_costs_[index];
      for (const std::uint32_t other : candidates) {
        const CoreSet& next = sets_[other];
        if ((next.tasks & set.tasks) == 0 && reduced_costs_[other] <= room &&
            free_cores_[next.on] > 0)
          rest.push_back(other);
      }
      meter.spend(candidates.size(), 1);
      return room >= 0 && (left == 0 || !rest.empty());
    };
    if (!set.refined && can_follow()) refine(index);
    if (can_follow()) {
      taken_.push_back(set);
      extend(left, cost + reduced_costs_[index], rest);
      taken_.pop_back();
    }
    ++free_cores_[set.on];
  }
}

void EnumerationSearch::Cover::postpone(double cost, const Candidates& candidates) {
  std::vector<CoreSet> sets;
  for (const std::uint32_t index : candidates) sets.push_back(sets_[index]);
  Node& open = findings_.open.emplace_back(node_);
  open.sets = std::make_shared<const std::vector<CoreSet>>(std::move(sets));
  open.taken = taken_;
  open.bound = std::max(open.bound, search_.bound_from(catalogue_, cost));
}

void EnumerationSearch::Cover::refine(std::uint32_t index) {
  CoreSet& set = sets_[index];
  search_.refine(catalogue_, set, set.excess + room_ - least_cost_ - reduced_costs_[index]);
  reduced_costs_[index] = set.refined ? relaxation_.reduced_cost(set) : HUGE_VAL;
}

void EnumerationSearch::Cover::arrange(double cost) {
  for (ClassId on = 0; on < free_cores_.size(); ++on)
    cost += static_cast<double>(free_cores_[on]) * relaxation_.reduced_cost_of_none(on);
  if (cost > room_) return;
  double most = room_ - cost;
  for (const CoreSet& set : taken_) most += set.excess;
  if (auto plan = search_.arranger_.best_plan(catalogue_.sum(), search_.goal_, taken_, most)) {
    findings_.plan = std::move(plan);
    room_ = search_.room_in(catalogue_);
  }
}

}  // namespace taktmap::search
