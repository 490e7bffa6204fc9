#include "taktmap/search/enumeration/enumeration_search.hpp"

#include <utility>

#include "taktmap/search/enumeration/core_sets.hpp"
#include "taktmap/search/enumeration/cover.hpp"

namespace taktmap::search {
namespace {

/// Of the times in a bound. It is far above their rounding errors, and far below any tolerance.
constexpr double bound_margin = 2e-11;

bool has_choice(const TaskInfo& task, TaskId id) {
  const Mode& mode = task.modes.front();
  return task.modes.size() > 1 || mode.ranked || (task.leader != id && !mode.uses.empty());
}

}  // namespace

bool EnumerationSearch::suits(const Problem& problem) {
  return problem.graph && is_sum(problem.objective) &&
         problem.tasks.size() <= Catalogue::most_tasks;
}

EnumerationSearch::EnumerationSearch(const Problem& problem, Meter& meter)
    : problem_(problem),
      meter_(meter),
      layout_(problem, meter),
      finder_(layout_, meter),
      arranger_(layout_, meter),
      program_(problem, meter) {
  for (TaskId task = 0; task < problem.tasks.size(); ++task) {
    if (has_choice(problem.tasks[task], task)) choosers_.push_back(task);
  }
  // The longest requests cause the most waiting, and a callback ranks where its leader does.
  std::ranges::stable_sort(choosers_, std::greater{}, [&](TaskId task) {
    Time longest = 0;
    for (const Mode& mode : problem.tasks[task].modes) {
      for (const Use& use : mode.uses) longest = std::max(longest, use.longest);
    }
    return std::pair(problem.tasks[task].leader == task, longest);
  });
}

double EnumerationSearch::room_in(const Catalogue& catalogue) const {
  const double floors = catalogue.floors();
  const double constant = catalogue.sum().constant();
  const auto most = static_cast<double>(goal_.most);
  return most - constant - floors + bound_margin * (std::abs(most) + std::abs(constant) + floors);
}

Score EnumerationSearch::bound_from(const Catalogue& catalogue, double cost) const {
  return safe_bound(problem_, goal_.most - room_in(catalogue) + cost, goal_.most);
}

bool EnumerationSearch::replay(const std::vector<Option>& options) {
  layout_.clear();
  meter_.spend(problem_.tasks.size(), 100);
  for (TaskId task = 0; task < problem_.tasks.size(); ++task) {
    if (!has_choice(problem_.tasks[task], task)) layout_.choose(task, 0, 0);
  }
  for (std::size_t index = 0; index < options.size(); ++index)
    layout_.choose(choosers_[index], options[index].what, options[index].where);
  layout_.settle();
  return layout_.within(goal_) && layout_.value() <= goal_.most;
}

bool EnumerationSearch::begin(Node& node, const Plan& best) {
  layout_.load(best);
  LinearSum sum(layout_);
  if (!replay({})) return false;
  node.catalogue = std::make_shared<const Catalogue>(problem_, std::move(sum));
  auto sets = core_sets(*node.catalogue, layout_, goal_, room_in(*node.catalogue), meter_);
  if (!sets) {
    meter_.raise_doubt();
    return false;
  }
  node.sets = std::make_shared<const std::vector<CoreSet>>(std::move(*sets));
  node.duals.resize(problem_.tasks.size());
  return true;
}

void EnumerationSearch::refine(const Catalogue& catalogue, CoreSet& set, double most) {
  if (set.refined) return;
  for (const TaskId task : Members(set.tasks)) {
    if (layout_.mode_id(task) == none) return;
  }
  const double least = arranger_.least_excess(catalogue.sum(), goal_, set, most);
  set.refined = least <= most;
  set.excess = std::max(set.excess, std::min(least, std::nextafter(most, HUGE_VAL)));
}

Findings<EnumerationSearch::Node> EnumerationSearch::explore(Node node, const Goal& goal,
                                                             const Plan& best) {
  goal_ = goal;
  if (node.bound > goal.most || !(node.catalogue ? replay(node.options) : begin(node, best)))
    return {};
  const Catalogue& catalogue = *node.catalogue;
  const double room = room_in(catalogue);
  const QueueCosts queues(catalogue, layout_, goal_);
  Relaxation relaxation(problem_, catalogue, queues, node.duals, meter_);
  Mask ruled_out = 0;
  for (std::size_t item = 0; item < catalogue.items().size(); ++item)
    ruled_out |= queues.least(item) == HUGE_VAL ? bit(item) : 0;
  std::vector<CoreSet> sets;
  std::ranges::copy_if(*node.sets, std::back_inserter(sets),
                       [&](const CoreSet& set) { return (set.items & ruled_out) == 0; });
  meter_.spend(node.sets->size(), 2);

  Findings<Node> findings;
  if (!node.taken.empty()) {
    Cover(*this, node, relaxation, std::move(sets), findings).run();
    return findings;
  }
  const bool last = node.options.size() == choosers_.size();
  if (last) {
    Mask waiting = 0;
    for (const TaskId task : choosers_) waiting |= layout_.mode(task).uses.empty() ? 0 : bit(task);
    for (CoreSet& set : sets) set.refined = set.refined && (set.tasks & waiting) == 0;
  }
  const double cost = relaxation.best_bound(
      sets, room, program_, [&](CoreSet& set, double most) { refine(catalogue, set, most); });
  if (cost > room) return {};
  node.bound = std::max(node.bound, bound_from(catalogue, cost));
  node.duals = relaxation.duals();
  if (last) {
    Cover(*this, node, relaxation, std::move(sets), findings).run();
  } else {
    node.sets = std::make_shared<const std::vector<CoreSet>>(std::move(sets));
    branch_on_mode(node, queues, findings);
  }
  return findings;
}

void EnumerationSearch::branch_on_mode(const Node& node, const QueueCosts& queues,
                                       Findings<Node>& findings) {
  const TaskId task = choosers_[node.options.size()];
  std::vector<Option> options;
  finder_.aim(goal_);
  finder_.survey(task, layout_.weighted_sum(), SIZE_MAX, options);
  std::ranges::stable_sort(options, std::greater{}, &Option::strain);
  Mask possible = 0;
  for (const CoreSet& set : *node.sets) possible |= set.items;
  for (const Option& option : options) {
    const std::size_t item = node.catalogue->item_of(task, option.what);
    if (!has(possible, item)) continue;
    Node& child = findings.open.emplace_back(node);
    child.options.push_back(option);
    // Its waits leave the costs of its sets, so the duals stay about right without them.
    double alone = HUGE_VAL;
    for (ClassId on = 0; on < problem_.classes.size(); ++on)
      alone = std::min(alone, node.catalogue->surcharge({task, option.what}, on));
    child.duals[task] += alone - queues.least(item);
  }
}

}  // namespace taktmap::search
