// Chain latency: Equation 1 of Casini et al., which is Davare's bound less the first period.
//
// Data that just misses a job waits a period for the next one. Needs strictly periodic tasks.
// Under LET an early finish publishes nothing, so that sum would be too low: the latency is the
// reduced reaction time.

#include "taktmap/analysis/chains/latency.hpp"

#include "taktmap/analysis/chains/let.hpp"
#include "taktmap/analysis/pipelines/pipeline_bounds.hpp"
#include "taktmap/analysis/pipelines/route.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap {

Duration sampling_delay(const Model& model, const Chain& chain) {
  if (chain.communication == Communication::let) {
    return let_reaction_time(model, chain) -
           model.tasks[chain.tasks.front()].arrivals().shortest_gap();
  }
  Duration delay;
  for (std::size_t i = 1; i < chain.tasks.size(); ++i) {
    if (!triggers(model, chain.tasks[i - 1], chain.tasks[i]))
      delay += model.tasks[chain.tasks[i]].arrivals().longest_gap();
  }
  return delay;
}

std::span<const TaskId> responding_tasks(const Chain& chain) {
  if (chain.communication == Communication::let) return {};
  return chain.tasks;
}

std::optional<Duration> chain_latency(const Model& model, const Chain& chain,
                                      const Bounds& bounds) {
  const std::optional<Duration> plain = chain_latency(model, chain, bounds.tasks);
  if (!plain || !bounds.pipelines || chain.communication == Communication::let) return plain;
  const pipeline::Timeline& timeline = bounds.pipelines->timeline();
  return pipeline::length_of(pipeline::Route(timeline.graph(), chain).latency(timeline));
}

std::optional<Duration> chain_latency(const Model& model, const Chain& chain,
                                      const std::vector<TaskBound>& tasks) {
  for (const TaskId task : chain.tasks) {
    if (!tasks[task].response) return std::nullopt;
  }
  Duration latency = sampling_delay(model, chain);
  for (const TaskId task : responding_tasks(chain)) latency += *tasks[task].response;
  return latency;
}

}  // namespace taktmap
