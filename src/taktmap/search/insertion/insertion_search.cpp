#include "taktmap/search/insertion/insertion_search.hpp"

#include <cmath>
#include <tuple>

namespace taktmap::search {
namespace {

constexpr std::size_t tasks_examined = 10;
constexpr double blame_growth = 1.001;

/// Moves the untried options of the highest level that has any into a node of their own.
std::optional<InsertionSearch::Node> split_off(InsertionSearch::Node& node) {
  InsertionSearch::Node other{.bound = node.bound};
  for (InsertionSearch::Level& level : node.levels) {
    if (level.options.size() == 1) {
      other.levels.push_back(level);
      continue;
    }
    other.levels.push_back({level.task, {level.options.begin(), level.options.end() - 1}});
    level.options = {level.options.back()};
    return other;
  }
  return std::nullopt;
}

}  // namespace

InsertionSearch::InsertionSearch(const Problem& problem, Meter& meter)
    : problem_(problem), meter_(meter), layout_(problem, meter), finder_(layout_, meter) {}

Findings<InsertionSearch::Node> InsertionSearch::explore(Node node, const Goal& goal, bool split) {
  goal_ = &goal;
  finder_.aim(goal);
  layout_.clear();
  meter_.spend(problem_.tasks.size(), 100);
  for (TaskId task = 0; task < problem_.tasks.size(); ++task) {
    const std::vector<Mode>& modes = problem_.tasks[task].modes;
    const bool ranked_with_thread = problem_.tasks[task].leader != task && !modes[0].uses.empty();
    if (modes.size() == 1 && !modes[0].ranked && !ranked_with_thread) layout_.choose(task, 0, 0);
  }
  layout_.settle();
  if (!layout_.within(goal)) return {};

  order_ = ids_below(problem_.tasks.size());
  weigh_tasks(goal);

  Findings<Node> findings;
  if (!descend(node.levels, findings.plan)) return findings;
  if (auto other = split ? split_off(node) : std::nullopt)
    findings.open.push_back(std::move(*other));
  findings.open.push_back(std::move(node));
  return findings;
}

bool InsertionSearch::descend(std::vector<Level>& levels, std::optional<Plan>& plan) {
  marks_.clear();
  bool alive = true;
  while (alive && marks_.size() < levels.size()) alive = take_last(levels[marks_.size()]);
  levels.resize(marks_.size());

  Level level;
  do {  // At least once, so that a slice that is spent on the replay still makes progress.
    const Verdict verdict = alive ? examine(level) : Verdict::dead_end;
    if (verdict == Verdict::solved && layout_.value() <= goal_->most) plan = layout_.solution();
    if (verdict == Verdict::branch) {
      levels.push_back(level);
    } else if (!backtrack(levels)) {
      return false;
    }
    alive = take_last(levels.back());
  } while (!plan && !meter_.exhausted());
  return true;
}

bool InsertionSearch::take_last(const Level& level) {
  marks_.push_back(layout_.mark());
  return finder_.take(level.task, level.options.back());
}

/// Drops the option that failed, and every level that this leaves empty.
bool InsertionSearch::backtrack(std::vector<Level>& levels) {
  for (; !levels.empty(); levels.pop_back()) {
    layout_.rollback(marks_.back());
    marks_.pop_back();
    levels.back().options.pop_back();
    if (!levels.back().options.empty()) return true;
  }
  return false;
}

InsertionSearch::Verdict InsertionSearch::examine(Level& level) {
  const bool summing = is_sum(problem_.objective);
  const double sum = weighted_sum();
  double still_to_add = 0;
  double best = HUGE_VAL;
  std::size_t examined = 0;
  for (std::size_t place = 0; place < order_.size() && examined < tasks_examined; ++place) {
    const TaskId task = order_[place];
    if (layout_.core(task) != none || !finder_.may_decide(task)) continue;
    ++examined;
    // A sum needs every task's least cost. Otherwise it is enough to see that a task is no better.
    const double rival = summing ? HUGE_VAL : best * blame_[task];
    const auto most = static_cast<std::size_t>(std::min(rival, 1e9));
    const OptionFinder::Survey survey = finder_.survey(task, sum, most, scratch_);
    if (!survey.complete) continue;
    if (scratch_.empty()) {
      blame(place);
      // A callback has no choice of core, so the fault is its leader's.
      if (const TaskId leader = problem_.tasks[task].leader; leader != task)
        blame(static_cast<std::size_t>(std::ranges::find(order_, leader) - order_.begin()));
      return Verdict::dead_end;
    }
    still_to_add +=
        survey.cost - problem_.tasks[task].weight * static_cast<double>(layout_.response(task));
    if (!finder_.affordable(sum + still_to_add) && meter_.applies(Rule::insertion_cost)) {
      return Verdict::dead_end;
    }
    if (const double score = static_cast<double>(scratch_.size()) / blame_[task]; score < best) {
      best = score;
      level.task = task;
      std::swap(level.options, scratch_);
    }
  }
  if (examined == 0) return Verdict::solved;
  std::ranges::sort(level.options, std::greater{}, [](const Option& option) {
    return std::tie(option.strain, option.what, option.where);
  });
  return Verdict::branch;
}

double InsertionSearch::weighted_sum() const {
  meter_.spend(problem_.tasks.size() + 50, 2);
  return is_sum(problem_.objective) ? layout_.weighted_sum() : 0;
}

/// Until a task has been blamed, it counts by the share of the goal that it needs alone.
void InsertionSearch::weigh_tasks(const Goal& goal) {
  const double sum = weighted_sum();
  for (TaskId id = blame_.size(); id < problem_.tasks.size(); ++id) {
    const TaskInfo& task = problem_.tasks[id];
    const auto floor = static_cast<double>(task.floor + 1);
    double share = floor / static_cast<double>(goal.caps[id] + 1);
    const auto count = [&](std::size_t length) {
      const auto room = static_cast<double>(goal.chain_limits[length] - layout_.latency(length));
      share = std::max(share, floor / (floor + room));
    };
    std::ranges::for_each(task.chains, count);
    if (problem_.graph)
      std::ranges::for_each(problem_.routes_through[(*problem_.graph)[id].pipeline], count);
    blame_.push_back(sum > 0 ? share + 10 * task.weight * floor / sum : share);
  }
  for (TaskId id = 0; id < blame_.size(); ++id) {
    double& leader = blame_[problem_.tasks[id].leader];
    leader = std::max(leader, blame_[id]);
  }
  std::ranges::stable_sort(order_, std::greater{}, [&](TaskId task) { return blame_[task]; });
}

void InsertionSearch::blame(std::size_t place_in_order) {
  const TaskId task = order_[place_in_order];
  blame_[task] += blame_step_;
  for (std::size_t p = place_in_order; p > 0 && blame_[order_[p - 1]] < blame_[task]; --p) {
    std::swap(order_[p - 1], order_[p]);
  }
  // Recent failures count for more, so that the order follows the search.
  blame_step_ *= blame_growth;
  if (blame_step_ < 1e6) return;
  for (double& blame : blame_) blame = std::max(blame / blame_step_, 1e-9);
  blame_step_ = 1;
}

}  // namespace taktmap::search
