#include "taktmap/analysis/analysis.hpp"

#include <algorithm>

#include "taktmap/analysis/chains/latency.hpp"
#include "taktmap/analysis/response_times.hpp"
#include "taktmap/analysis/violations.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap {

bool Bounds::schedulable() const {
  return violations.empty() && std::ranges::all_of(tasks, [](const TaskBound& task) {
           return task.response.has_value();
         });
}

Bounds analyze(const Model& model, const Deployment& deployment, Analysis analysis,
               const Poll& poll) {
  validate(model);
  validate(model, deployment);
  Bounds bounds = response_times(model, deployment, analysis, poll);
  for (const Chain& chain : model.chains) {
    bounds.chains.push_back(chain_latency(model, chain, bounds));
  }
  bounds.violations = violations_of(model, deployment, bounds);
  return bounds;
}

}  // namespace taktmap
