#include "taktmap/formats/import/latency_limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap {
namespace {

/// By how much the metric can exceed the bound on the latency of a chain of periodic tasks.
Duration excess_over_latency(const Model& model, const Chain& chain, Metric metric) {
  const Duration first = model.tasks[chain.tasks.front()].period;
  const Duration last = model.tasks[chain.tasks.back()].period;
  if (metric == Metric::reduced_reaction_time) return {};
  return metric == Metric::reduced_data_age ? first - last : first;
}

}  // namespace

void limit_only_latencies(Imported& input) {
  if (!input.origin || has_pipelines(input.model)) return;
  for (Chain& chain : input.model.chains) {
    for (const auto& [metric, word] : metric_keywords) {
      if (metric == Metric::latency) continue;
      const std::optional<Duration> limit = std::exchange(chain.limit(metric), std::nullopt);
      if (!limit) continue;
      const Duration latency = std::clamp(*limit - excess_over_latency(input.model, chain, metric),
                                          Duration{}, max_time);
      chain.max_latency = std::min(chain.max_latency.value_or(latency), latency);
      if (latency == *limit) continue;
      input.notes.push_back(
          {Note::Kind::assumed,
           fmt::format("chain {}: its {} stays within {} if its latency is at most {}",
                       quote(chain.name), word, to_string(*limit), to_string(latency))});
    }
  }
}

}  // namespace taktmap
