#include "taktmap/analysis/violations.hpp"

#include <algorithm>
#include <map>
#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/analysis/cores/locks.hpp"

namespace taktmap {

namespace {

std::optional<Violation> inversion_in(const Model& model, std::size_t index,
                                      const Deployment& deployment) {
  const std::vector<TaskId>& tasks = model.constraints[index].tasks;
  for (std::size_t i = 1; i < tasks.size(); ++i) {
    if (deployment[tasks[i - 1]].priority > deployment[tasks[i]].priority) continue;
    return Violation{Violation::Kind::constraint, index, tasks[i - 1], tasks[i]};
  }
  return std::nullopt;
}

std::optional<Violation> breach_of(const Model& model, std::size_t index,
                                   const Deployment& deployment) {
  const Constraint& constraint = model.constraints[index];
  if (constraint.kind == Constraint::Kind::above) return inversion_in(model, index, deployment);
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

/// Only where a priority decides something: on a core, or in a ranked queue.
void add_outranked_interrupts(const Model& model, const Deployment& deployment,
                              std::vector<Violation>& violations) {
  const std::size_t cores = model.platform.cores.size();
  const auto resources_of = [&](TaskId task) {
    std::vector<std::size_t> resources{deployment[task].core};
    for (const Place place : deployment[task].places) {
      if (place && traits_of(model.platform.accelerators[*place].policy).by_priority)
        resources.push_back(cores + *place);
    }
    return resources;
  };
  if (std::ranges::none_of(model.tasks, &Task::interrupt)) return;
  std::map<std::size_t, TaskId> highest_threads;
  for (const TaskId task : by_priority(deployment)) {
    if (model.tasks[task].interrupt) continue;
    for (const std::size_t resource : resources_of(task)) highest_threads.emplace(resource, task);
  }
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    if (!model.tasks[task].interrupt) continue;
    for (const std::size_t resource : resources_of(task)) {
      const auto thread = highest_threads.find(resource);
      if (thread == highest_threads.end() ||
          deployment[thread->second].priority < deployment[task].priority)
        continue;
      violations.push_back({Violation::Kind::interrupt, task, task, thread->second});
      break;
    }
  }
}

}  // namespace

std::vector<Violation> violations_of(const Model& model, const Deployment& deployment,
                                     const Bounds& bounds) {
  std::vector<Violation> violations;
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    if (!model.tasks[task].allows(deployment[task].core)) {
      violations.push_back({Violation::Kind::core_not_allowed, task});
    }
  }
  for (std::size_t index = 0; index < model.constraints.size(); ++index) {
    if (const auto breach = breach_of(model, index, deployment)) violations.push_back(*breach);
  }
  const LockTable locks(model, deployment);
  for (LockId lock = 0; lock < model.locks.size(); ++lock) {
    if (const auto users = locks.split(lock))
      violations.push_back({Violation::Kind::lock, lock, users->first, users->second});
  }
  add_outranked_interrupts(model, deployment, violations);
  for (ChainId chain = 0; chain < model.chains.size(); ++chain) {
    for (const auto& [metric, key] : limit_keywords) {
      const auto limit = model.chains[chain].limit(metric);
      if (!limit) continue;
      const auto length = chain_metric(model, deployment, bounds, chain, metric);
      if (length && *length <= *limit) continue;
      violations.push_back(
          {.kind = Violation::Kind::chain_limit, .index = chain, .metric = metric});
    }
  }
  return violations;
}

}  // namespace taktmap
