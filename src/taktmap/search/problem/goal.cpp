#include "taktmap/search/problem/goal.hpp"

#include <cmath>

namespace taktmap::search {
namespace {

/// A better ratio is better by this much. The rest of the tolerance absorbs rounding.
constexpr Score ratio_step = ratio_tolerance / 2;

/// A thousand times the rounding error of a sum of doubles.
constexpr Score rounding_margin = 1e-13L;

std::vector<Time> by_task(const Problem& problem, Time TaskInfo::*field) {
  std::vector<Time> values;
  values.reserve(problem.tasks.size());
  for (const TaskInfo& task : problem.tasks) values.push_back(task.*field);
  return values;
}

Time latency_of(const Problem& problem, ChainId chain, std::span<const Time> responses) {
  Time latency = problem.chain_periods[chain];
  for (const TaskId task : problem.chain_tasks[chain]) latency += responses[task];
  return latency;
}

Score rounded_up_to_grain(const Problem& problem, Score latency) {
  const auto grain = static_cast<Score>(problem.grain);
  return std::ceil(latency / grain) * grain;
}

}  // namespace

Goal goal_of_at_most(const Problem& problem, Score most) {
  Goal goal{.caps = by_task(problem, &TaskInfo::deadline)};
  // A finite `most` lets a large lower bound prove that there is no deployment at all.
  const bool routed = problem.features.has(Feature::pipelines) && is_latency(problem.objective);
  const Score ceiling =
      routed ? value_of_latencies(problem, std::vector(problem.lengths.size(), never))
             : value_of(problem, goal.caps);
  goal.most = std::min(most, ceiling * (1 + ratio_step));
  if (traits_of(problem.objective).maximum_of == Measure::ratios && most < 1) {
    for (Time& cap : goal.caps) {
      cap = static_cast<Time>(std::floor(most * static_cast<Score>(cap) * (1 + 1e-18L)));
    }
  }
  for (const Length& length : problem.lengths) {
    Time limit = length.limit;
    if (traits_of(problem.objective).maximum_of == Measure::latencies &&
        length.metric == Metric::latency && goal.most < static_cast<Score>(limit)) {
      limit = static_cast<Time>(std::floor(goal.most));
    }
    goal.chain_limits.push_back(limit);
  }
  return goal;
}

Goal goal_of_beating(const Problem& problem, Score value) {
  return goal_of_at_most(problem, is_latency(problem.objective)
                                      ? rounded_up_to_grain(problem, value) - problem.grain
                                      : value * (1 - ratio_step));
}

Score bound_if_unbeaten(const Problem& problem, Score value) {
  return is_latency(problem.objective) ? rounded_up_to_grain(problem, value)
                                       : value * (1 - ratio_step);
}

bool closes(const Problem& problem, Score bound, Score value) {
  return bound >= (is_latency(problem.objective) ? value : value * (1 - 1.5L * ratio_step));
}

Score safe_bound(const Problem& problem, Score bound, Score magnitude) {
  const Score lowered = bound - rounding_margin * magnitude;
  return is_latency(problem.objective) ? rounded_up_to_grain(problem, lowered) : lowered;
}

Score value_of(const Problem& problem, std::span<const Time> responses) {
  Score total = 0;
  const auto count = [&](Score term) {
    total = is_sum(problem.objective) ? total + term : std::max(total, term);
  };
  if (is_latency(problem.objective)) {
    for (ChainId chain = 0; chain < problem.chain_periods.size(); ++chain) {
      count(static_cast<Score>(latency_of(problem, chain, responses)));
    }
  } else if (has_value(problem.objective)) {
    for (TaskId task = 0; task < responses.size(); ++task) {
      count(static_cast<Score>(responses[task]) / static_cast<Score>(problem.tasks[task].deadline));
    }
  }
  return total;
}

Score value_of_latencies(const Problem& problem, std::span<const Time> latencies) {
  Score total = 0;
  for (const Time latency : latencies.first(problem.chain_periods.size())) {
    const auto term = static_cast<Score>(latency);
    total = is_sum(problem.objective) ? total + term : std::max(total, term);
  }
  return total;
}

Score bound_from_floors(const Problem& problem) {
  const std::vector<Time> floors = by_task(problem, &TaskInfo::floor);
  const Goal goal = goal_of_at_most(problem, no_deployment);
  if (!std::ranges::equal(floors, goal.caps, std::less_equal{})) return no_deployment;
  for (ChainId chain = 0; chain < problem.chain_periods.size(); ++chain) {
    if (latency_of(problem, chain, floors) > goal.chain_limits[chain]) return no_deployment;
  }
  return value_of(problem, floors);
}

}  // namespace taktmap::search
