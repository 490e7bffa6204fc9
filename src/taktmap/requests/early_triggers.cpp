// Any deadline is safe for such a task, as it is checked like every other. The shortest that it
// meets gives the least jitter, and is found from below, since jitter in turn lengthens responses.

#include "taktmap/requests/early_triggers.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "taktmap/analysis/analysis.hpp"
#include "taktmap/formats/amalthea/reader.hpp"

namespace taktmap::requests {
namespace {

using SourceDeadlines = std::map<std::string, Duration>;

constexpr int most_fitting_rounds = 30;

bool holds_as_mapped(const Imported& input) {
  return analyze(input.model, input.mapping.value()).schedulable();
}

/// Each source's response, if none is above its period and jitter. Else empty.
SourceDeadlines responses_of_sources(const Imported& input) {
  Model lenient = input.model;
  for (const auto& [id, name] : input.early_sources) {
    Task& task = lenient.tasks[id];
    task.deadline = std::min(task.period + task.jitter, max_time);
  }
  const Bounds bounds = analyze(lenient, input.mapping.value());
  SourceDeadlines responses;
  for (const auto& [id, name] : input.early_sources) {
    const std::optional<Duration>& response = bounds.tasks[id].response;
    if (!response) return {};
    responses[name] = std::max({responses[name], *response, Duration(1)});
  }
  return responses;
}

}  // namespace

Imported fitted_to_own_mapping(Imported input) {
  if (input.early_sources.empty() || !input.mapping || holds_as_mapped(input)) return input;
  amalthea::Origin origin = *input.origin;
  SourceDeadlines& deadlines = origin.options.source_deadlines;
  for (const auto& [id, name] : input.early_sources) deadlines[name] = Duration(1);
  for (int round = 0; round < most_fitting_rounds; ++round) {
    Imported fitted = amalthea::read_model(origin);
    if (holds_as_mapped(fitted)) return fitted;
    SourceDeadlines responses = responses_of_sources(fitted);
    if (responses.empty() || responses == deadlines) break;
    deadlines = std::move(responses);
  }
  return input;
}

}  // namespace taktmap::requests
