#include "taktmap/search/local/energy.hpp"

namespace taktmap::search {
namespace {

constexpr double violation_share = 0.5;   ///< What a broken constraint counts as.
constexpr double broken_share = 0.05;     ///< Added to any excess, so that the last bit matters.
constexpr double over_goal_share = 0.02;  ///< The same for an excess over the best value.
constexpr double critical_share = 0.9;    ///< Of the best value.
constexpr double slack_slope = 0.1;       ///< Under a maximum, every task still prefers slack.
constexpr double blame_step = 0.5;
constexpr double blame_kept = 0.95;

double inverse(Time time) { return 1 / static_cast<double>(std::max<Time>(time, 1)); }

/// x^8, continued in a straight line beyond 1.
double high_power(double x) {
  if (x > 1) return 1 + 8 * (x - 1);
  const double square = x > 0 ? x * x : 0;
  return square * square * square * square;
}

}  // namespace

Energy::Balance& Energy::Balance::operator+=(const Balance& other) {
  energy += other.energy;
  sum += other.sum;
  broken += other.broken;
  over_goal += other.over_goal;
  return *this;
}

Energy::Energy(const Problem& problem)
    : problem_(problem), tasks_(problem.tasks.size()), chains_(problem.lengths.size()) {}

void Energy::aim_tasks(const Goal& goal, double per_sum) {
  for (TaskId id = 0; id < tasks_.size(); ++id) {
    const TaskInfo& task = problem_.tasks[id];
    const Time cap = goal.caps[id];
    tasks_[id] = {
        .limit = task.deadline,
        .goal = cap,
        .per_limit = inverse(task.deadline),
        .per_goal = traits_of(problem_.objective).maximum_of == Measure::ratios ? inverse(cap) : 0,
        .slope = is_sum(problem_.objective) ? task.weight * per_sum : slack_slope * inverse(cap),
        .weight = task.weight,
        .blame = tasks_[id].blame};
  }
}

void Energy::aim_chains(const Goal& goal, double per_sum) {
  for (ChainId id = 0; id < chains_.size(); ++id) {
    const Time limit = problem_.lengths[id].limit;
    const Time floor = problem_.lengths[id].floor;
    const bool in_maximum = traits_of(problem_.objective).maximum_of == Measure::latencies &&
                            problem_.is_latency_of_chain(id);
    const Time most = goal.chain_limits[id];
    chains_[id] = {.limit = limit,
                   .goal = most,
                   .per_limit = inverse(limit - floor),
                   .per_goal = in_maximum ? inverse(most - floor) : 0,
                   .slope = problem_.weight_of_length(id) * per_sum,
                   .weight = problem_.weight_of_length(id),
                   .origin = floor,
                   .blame = chains_[id].blame};
  }
}

Energy::Balance Energy::aim(const Layout& layout, Score best) {
  const Goal goal = goal_of_beating(problem_, best);
  most_sum_ = static_cast<double>(goal.most - problem_.constant);
  const double per_sum = static_cast<double>(tasks_.size()) /
                         std::max(std::min(layout.weighted_sum(), most_sum_), 1e-300);
  aim_tasks(goal, per_sum);
  aim_chains(goal, per_sum);
  Balance state{.broken = layout.violations()};
  for (TaskId id = 0; id < tasks_.size(); ++id) charge(tasks_[id], layout.response(id), 1, state);
  for (ChainId id = 0; id < chains_.size(); ++id) charge(chains_[id], layout.latency(id), 1, state);
  return state;
}

inline void Energy::charge(const Term& term, Time time, int sign, Balance& balance) const {
  double energy =
      term.slope * static_cast<double>(time - term.origin) + high_power(term.share(time));
  if (time > term.goal) {
    balance.over_goal += sign;
    const double excess = static_cast<double>(time - term.goal) * term.per_goal;
    if (excess > 0) energy += term.blame + steepness * (over_goal_share + excess);
  }
  if (time > term.limit) {
    balance.broken += sign;
    energy += penalty * (broken_share + static_cast<double>(time - term.limit) * term.per_limit);
  }
  balance.energy += sign * energy;
  balance.sum += sign * term.weight * static_cast<double>(std::min(time, term.limit) - term.origin);
}

Energy::Balance Energy::change(const Layout& layout, const Layout::Mark& since) const {
  const int violations = layout.violations() - since.violations;
  Balance change{.energy = penalty * violation_share * violations, .broken = violations};
  for (const auto& [id, before, after] : layout.responses_since(since)) {
    charge(tasks_[id], before, -1, change);
    charge(tasks_[id], after, 1, change);
  }
  for (const auto& [id, before, after] : layout.latencies_since(since)) {
    charge(chains_[id], before, -1, change);
    charge(chains_[id], after, 1, change);
  }
  return change;
}

void Energy::assign_blame(const Layout& layout) {
  const auto judge = [](Term& term, Time time) {
    term.blame = time > term.goal ? term.blame + blame_step : blame_kept * term.blame;
  };
  for (TaskId id = 0; id < tasks_.size(); ++id) judge(tasks_[id], layout.response(id));
  for (ChainId id = 0; id < chains_.size(); ++id) judge(chains_[id], layout.latency(id));
}

bool Energy::promising(const Balance& state) const {
  if (state.broken > 0 || state.over_goal > 0) return false;
  return !is_sum(problem_.objective) || state.sum <= most_sum_ * (1 + 1e-12);
}

void Energy::list_critical(const Layout& layout, std::vector<TaskId>& tasks) const {
  const auto critical = [](const Term& term, Time time) {
    return time > term.limit || term.share(time) > critical_share;
  };
  tasks.clear();
  for (TaskId id = 0; id < tasks_.size(); ++id) {
    if (critical(tasks_[id], layout.response(id)) ||
        (layout.violations() > 0 && layout.violations_on(id, layout.core(id)) > 0)) {
      tasks.push_back(id);
    }
  }
  for (ChainId id = 0; id < chains_.size(); ++id) {
    if (!critical(chains_[id], layout.latency(id))) continue;
    const std::span<const TaskId> members = problem_.chain_tasks[problem_.lengths[id].chain];
    tasks.insert(tasks.end(), members.begin(), members.end());
  }
}

}  // namespace taktmap::search
