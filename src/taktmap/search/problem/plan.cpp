#include "taktmap/search/problem/plan.hpp"
#include <utility>

namespace taktmap::search {

namespace {

/// Where no resource is shared that changes nothing, and the engines look at no other order.
std::vector<Plan::Entry> interrupts_first(const Problem& problem,
                                          std::vector<Plan::Entry> entries) {
  std::stable_partition(entries.begin(), entries.end(), [&](const Plan::Entry& entry) {
    return problem.tasks[entry.task].interrupt;
  });
  return entries;
}

}  // namespace

Deployment deployment_of(const Problem& problem, const Plan& plan) {
  Deployment deployment(plan.entries.size());
  const auto leads = [&](TaskId task) { return problem.tasks[task].leader == task; };
  std::int64_t priority = std::ranges::count_if(plan.entries, leads, &Plan::Entry::task);
  for (const auto& [task, mode, core] : interrupts_first(problem, plan.entries)) {
    deployment[task] = {core, leads(task) ? priority-- : 0, problem.tasks[task].modes[mode].places};
  }
  for (TaskId task = 0; task < deployment.size(); ++task)
    deployment[task].priority = deployment[problem.tasks[task].leader].priority;
  return deployment;
}

std::optional<Plan> plan_of(const Problem& problem, const Deployment& deployment) {
  Plan plan;
  for (const TaskId task : by_priority(deployment)) {
    const Assignment& assignment = deployment[task];
    const std::vector<Mode>& modes = problem.tasks[task].modes;
    auto found = std::ranges::find(modes, assignment.places, &Mode::places);
    if (found == modes.end()) {
      found = std::ranges::find_if(modes, [&](const Mode& m) {
        return stands_in(*problem.model, problem.kinds, problem.model->tasks[task],
                         problem.features, m.places, assignment.places);
      });
    }
    if (found == modes.end()) return std::nullopt;
    const auto mode = static_cast<ModeId>(found - modes.begin());
    if (problem.cpu(task, mode, problem.class_of[assignment.core]) == never) return std::nullopt;
    plan.entries.push_back({task, mode, assignment.core});
  }
  plan.entries = interrupts_first(problem, std::move(plan.entries));
  return plan;
}

}  // namespace taktmap::search
