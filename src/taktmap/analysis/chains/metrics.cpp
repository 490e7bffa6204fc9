// Reaction time and data age under implicit communication, after Dürr et al.; docs/theory/chains.md
// has the argument.
//
// A consumer's job that arrives `handover` after a producer's, or later, reads what that job wrote
// or something newer. Forwards and backwards, each hop so costs at most a period and a handover.

#include "taktmap/analysis/chains/metrics.hpp"

#include "taktmap/analysis/chains/let.hpp"
#include "taktmap/analysis/pipelines/pipeline_bounds.hpp"
#include "taktmap/analysis/pipelines/route.hpp"

namespace taktmap {
namespace {

/// A producer that stays ready from its release to its end keeps a consumer below it on its core
/// from starting. One that suspends or is blocked may let it start, and read too early.
bool shuts_out(const Deployment& deployment, const Bounds& bounds, TaskId producer,
               TaskId consumer) {
  const TaskBound& bound = bounds.tasks[producer];
  return deployment[producer].core == deployment[consumer].core &&
         deployment[producer].priority > deployment[consumer].priority && bound.suspensions == 0 &&
         bound.blocking + bound.switching == Duration{};
}

Duration handover(const Model& model, const Deployment& deployment, const Bounds& bounds,
                  TaskId producer, TaskId consumer) {
  return shuts_out(deployment, bounds, producer, consumer)
             ? model.tasks[producer].jitter
             : bounds.tasks[producer].response.value();
}

ChainMetrics periodic_metrics(const Model& model, const Chain& chain, Duration whole) {
  return {
      .reaction_time = whole,
      .reduced_reaction_time = whole - model.tasks[chain.tasks.front()].arrivals().shortest_gap(),
      .data_age = whole,
      .reduced_data_age = whole - model.tasks[chain.tasks.back()].arrivals().shortest_gap()};
}

ChainMetrics pipeline_metrics(const Deployment& deployment, const Bounds& bounds,
                              const Chain& chain) {
  const pipeline::Timeline& timeline = bounds.pipelines->timeline();
  const ByMetric<pipeline::Time> all =
      pipeline::Route(timeline.graph(), chain)
          .metrics(timeline, [&](TaskId producer, TaskId consumer) {
            return shuts_out(deployment, bounds, producer, consumer);
          });
  const auto length = [&](Metric metric) { return pipeline::length_of(all[metric]); };
  return {length(Metric::reaction_time), length(Metric::reduced_reaction_time),
          length(Metric::data_age), length(Metric::reduced_data_age)};
}

Duration implicit_reaction_time(const Model& model, const Deployment& deployment,
                                const Bounds& bounds, const std::vector<TaskId>& tasks) {
  Duration total = bounds.tasks[tasks.back()].response.value();
  for (std::size_t hop = 0; hop < tasks.size(); ++hop) {
    total += model.tasks[tasks[hop]].arrivals().longest_gap();
    if (hop > 0) total += handover(model, deployment, bounds, tasks[hop - 1], tasks[hop]);
  }
  return total;
}

}  // namespace

std::optional<ChainMetrics> chain_metrics(const Model& model, const Deployment& deployment,
                                          const Bounds& bounds, ChainId chain) {
  const Chain& route = model.chains[chain];
  for (const TaskId task : route.tasks) {
    if (!bounds.tasks[task].response) return std::nullopt;
  }
  if (route.communication == Communication::let) return let_metrics(model, route);
  if (bounds.pipelines) return pipeline_metrics(deployment, bounds, route);
  return periodic_metrics(model, route,
                          implicit_reaction_time(model, deployment, bounds, route.tasks));
}

ChainMetrics let_metrics(const Model& model, const Chain& chain) {
  return periodic_metrics(model, chain, let_reaction_time(model, chain));
}

Duration ChainMetrics::of(Metric metric) const {
  const ByMetric<Duration> all{
      {Duration{}, reaction_time, reduced_reaction_time, data_age, reduced_data_age}};
  return all[metric];
}

std::optional<Duration> chain_metric(const Model& model, const Deployment& deployment,
                                     const Bounds& bounds, ChainId chain, Metric metric) {
  if (metric == Metric::latency) return bounds.chains[chain];
  const std::optional<ChainMetrics> metrics = chain_metrics(model, deployment, bounds, chain);
  return metrics ? std::optional(metrics->of(metric)) : std::nullopt;
}

std::vector<ChainStep> chain_steps(const Model& model, const Bounds& bounds, ChainId chain) {
  if (bounds.pipelines) {
    const pipeline::Timeline& timeline = bounds.pipelines->timeline();
    return pipeline::Route(timeline.graph(), model.chains[chain]).steps(timeline);
  }
  std::vector<ChainStep> steps;
  for (const TaskId task : model.chains[chain].tasks) {
    const bool first = steps.empty();
    steps.push_back({task, first ? ChainStep::Hop::first : ChainStep::Hop::sampled,
                     first ? Duration{} : model.tasks[task].arrivals().longest_gap(),
                     bounds.tasks[task].response.value()});
  }
  return steps;
}

}  // namespace taktmap
