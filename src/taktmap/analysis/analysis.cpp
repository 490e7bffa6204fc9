#include "taktmap/analysis/analysis.hpp"

#include <algorithm>
#include <map>

#include "taktmap/analysis/chain_latency.hpp"
#include "taktmap/analysis/response_times.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap {
namespace {

std::unique_ptr<Method> method_of(Analysis analysis, const Model& model) {
  switch (analysis) {
    case Analysis::checkpoint:
      return checkpoint_method(model);
    case Analysis::jitter:
    case Analysis::tight:
      break;
  }
  return jitter_method(model);
}

std::optional<Violation> breach_of(const Model& model, std::size_t index,
                                   const Deployment& deployment) {
  const Constraint& constraint = model.constraints[index];
  const TaskId first = constraint.tasks.front();
  std::map<CoreId, TaskId> occupants;
  for (const TaskId task : constraint.tasks) {
    const auto [occupant, alone] = occupants.emplace(deployment[task].core, task);
    if (constraint.kind == Constraint::Kind::apart && !alone) {
      return Violation{Violation::Kind::constraint, index, occupant->second, task};
    }
    if (constraint.kind == Constraint::Kind::together && occupants.size() > 1) {
      return Violation{Violation::Kind::constraint, index, first, task};
    }
  }
  return std::nullopt;
}

std::vector<Violation> violations_of(const Model& model, const Deployment& deployment,
                                     const std::vector<std::optional<Duration>>& latencies) {
  std::vector<Violation> violations;
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    if (!model.tasks[task].allows(deployment[task].core)) {
      violations.push_back({Violation::Kind::core_not_allowed, task});
    }
  }
  for (std::size_t index = 0; index < model.constraints.size(); ++index) {
    if (const auto breach = breach_of(model, index, deployment)) violations.push_back(*breach);
  }
  for (ChainId chain = 0; chain < model.chains.size(); ++chain) {
    const auto limit = model.chains[chain].max_latency;
    if (limit && (!latencies[chain] || *latencies[chain] > *limit)) {
      violations.push_back({Violation::Kind::chain_limit, chain});
    }
  }
  return violations;
}

}  // namespace

bool Bounds::schedulable() const {
  return violations.empty() && std::ranges::all_of(tasks, [](const TaskBound& task) {
           return task.response.has_value();
         });
}

Bounds analyze(const Model& model, const Deployment& deployment, Analysis analysis) {
  validate(model);
  validate(model, deployment);
  Bounds bounds;
  bounds.tasks = response_times(model, deployment, *method_of(analysis, model));
  for (const Chain& chain : model.chains) {
    bounds.chains.push_back(chain_latency(model, chain, bounds.tasks));
  }
  bounds.violations = violations_of(model, deployment, bounds.chains);
  return bounds;
}

std::vector<Preemption> preemptions(const Model& model, const Deployment& deployment,
                                    const Bounds& bounds, TaskId task) {
  const Duration window = bounds.tasks[task].window;
  std::vector<Preemption> terms;
  for (TaskId other = 0; other < deployment.size(); ++other) {
    if (deployment[other].core != deployment[task].core ||
        deployment[other].priority <= deployment[task].priority) {
      continue;
    }
    const TaskBound& bound = bounds.tasks[other];
    const Interferer above{bound.core_time(), model.tasks[other].period, bound.jitter_below};
    const Wide time = Wide{above.jobs(window)} * above.cost.ns();
    terms.push_back(
        {other, above.jobs(window), Duration::checked(std::min<Wide>(time, max_time.ns()))});
  }
  std::ranges::sort(terms, std::greater{},
                    [&](const Preemption& term) { return deployment[term.task].priority; });
  return terms;
}

}  // namespace taktmap
