#include "taktmap/search/problem/lengths.hpp"

#include "taktmap/analysis/chains/latency.hpp"
#include "taktmap/analysis/chains/metrics.hpp"

namespace taktmap::search {
namespace {

void add_latency(Problem& problem, ChainId id) {
  const Chain& chain = problem.model->chains[id];
  const ObjectiveTraits& objective = traits_of(problem.objective);
  const Time periods = sampling_delay(*problem.model, chain).ns();
  problem.chain_periods.push_back(periods);
  problem.chain_tasks.push_back(responding_tasks(chain));
  problem.lengths.push_back(
      {id, Metric::latency, chain.max_latency.value_or(Duration{INT64_MAX}).ns(), periods});
  if (problem.features.has(Feature::pipelines)) return;
  for (const TaskId task : responding_tasks(chain)) {
    if (chain.max_latency || objective.maximum_of == Measure::latencies)
      problem.tasks[task].chains.push_back(id);
    if (objective.sum_of == Measure::latencies) problem.tasks[task].weight += 1;
  }
}

void add_limits(Problem& problem, ChainId id) {
  const Chain& chain = problem.model->chains[id];
  for (const auto& [metric, key] : limit_keywords) {
    const std::optional<Duration> limit = chain.limit(metric);
    if (metric == Metric::latency || !limit) continue;
    const bool let = chain.communication == Communication::let;
    const Duration floor = let ? let_metrics(*problem.model, chain).of(metric) : Duration{};
    problem.lengths.push_back({id, metric, limit->ns(), floor.ns()});
  }
}

/// Only a latency in the objective or with a limit is worth keeping up to date.
bool needs_route(const Problem& problem, const Length& length) {
  if (problem.model->chains[length.chain].communication == Communication::let) return false;
  if (length.metric != Metric::latency) return true;
  return problem.features.has(Feature::pipelines) &&
         (is_latency(problem.objective) || length.limit < INT64_MAX);
}

void add_routes(Problem& problem) {
  problem.graph = std::make_shared<const pipeline::Graph>(*problem.model, problem.analysis);
  const pipeline::Graph& graph = *problem.graph;
  const pipeline::Timeline at_best(graph);
  problem.routes_through.resize(graph.pipelines().size());
  for (std::size_t index = 0; index < problem.lengths.size(); ++index) {
    Length& length = problem.lengths[index];
    if (!needs_route(problem, length)) continue;
    const Chain& chain = problem.model->chains[length.chain];
    const pipeline::Route& route = length.route.emplace(graph, chain);
    length.floor = route.metrics(at_best, [](TaskId, TaskId) { return true; })[length.metric];
    for (const TaskId task : chain.tasks) {
      std::vector<std::size_t>& routes = problem.routes_through[graph[task].pipeline];
      if (routes.empty() || routes.back() != index) routes.push_back(index);
    }
  }
}

}  // namespace

bool limits_more_than_latency(const Chain& chain) {
  return std::ranges::any_of(limit_keywords, [&](const Keyword<Metric>& key) {
    return key.value != Metric::latency && chain.limit(key.value);
  });
}

void add_lengths_and_weights(Problem& problem) {
  const std::size_t chains = problem.model->chains.size();
  for (ChainId id = 0; id < chains; ++id) add_latency(problem, id);
  for (ChainId id = 0; id < chains; ++id) add_limits(problem, id);
  if (problem.features.has(Feature::pipelines) || problem.features.has(Feature::metric_limits))
    add_routes(problem);

  const Measure summed = traits_of(problem.objective).sum_of;
  if (summed == Measure::latencies) {
    for (ChainId id = 0; id < chains; ++id) problem.constant += problem.lengths[id].floor;
    problem.sums_routes = problem.features.has(Feature::pipelines);
  } else if (summed == Measure::ratios) {
    for (TaskInfo& task : problem.tasks) task.weight = 1.0 / static_cast<double>(task.deadline);
  }
}

}  // namespace taktmap::search
