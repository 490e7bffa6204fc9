#include "taktmap/studies/explain/own_threads.hpp"

#include <algorithm>
#include <tuple>

#include "taktmap/model/loads.hpp"
#include "taktmap/studies/explain/edits.hpp"
#include "taktmap/studies/explain/outcomes.hpp"

namespace taktmap::explain {
namespace {

/// A new thread is tried on its executor's core, and on so many of the least loaded others.
constexpr std::size_t other_cores_tried = 3;

/// In the same order, with a free priority on either side of each.
Deployment with_gaps(Deployment deployment) {
  std::vector<std::int64_t> levels;
  for (const Assignment& assignment : deployment) levels.push_back(assignment.priority);
  std::ranges::sort(levels);
  for (Assignment& assignment : deployment)
    assignment.priority =
        2 * (std::ranges::lower_bound(levels, assignment.priority) - levels.begin());
  return deployment;
}

std::vector<CoreId> least_loaded_first(const Model& model, const Assessment& answer) {
  const Loads loads(model);
  std::vector<double> by_core(model.platform.cores.size());
  for (TaskId task = 0; task < model.tasks.size(); ++task)
    by_core[answer.deployment[task].core] += loads.of(task, answer.bounds.tasks[task].core_time());
  std::vector<CoreId> cores = ids_below(by_core.size());
  std::ranges::stable_sort(cores, {}, [&](CoreId core) { return by_core[core]; });
  return cores;
}

class ThreadTrials {
 public:
  ThreadTrials(const Model& model, const Assessment& answer, Objective objective,
               const Budget& budget)
      : model_(model),
        answer_(answer),
        objective_(objective),
        budget_(budget),
        spaced_(with_gaps(answer.deployment)),
        cores_(least_loaded_first(model, answer)) {}

  /// Throws CutShort if the time runs out.
  [[nodiscard]] OwnThread best_for(TaskId task, std::size_t executor) const {
    const Model changed = with_own_thread(model_, task);
    std::vector<OwnThread> trials;
    for (const CoreId core : cores_for(task)) {
      for (const bool above : {true, false})
        trials.push_back(tried(changed, {task, executor, core, above}));
    }
    return std::ranges::min(trials, {}, [&](const OwnThread& trial) { return rank(trial); });
  }

  /// The lower, the better: for the requirements, then the objective, then the callback itself.
  [[nodiscard]] std::tuple<bool, Score, Duration> rank(const OwnThread& trial) const {
    const Duration now = answer_.bounds.tasks[trial.task].response.value_or(max_time);
    return {trial.in_place.breaks.has_value(), trial.in_place.value.value_or(0),
            trial.response.value_or(max_time) - now};
  }

 private:
  [[nodiscard]] std::vector<CoreId> cores_for(TaskId id) const {
    const Task& task = model_.tasks[id];
    std::vector<CoreId> cores{spaced_[id].core};
    for (const CoreId core : cores_) {
      if (cores.size() > other_cores_tried) break;
      const bool runs =
          task.allows(core) && task.cpu_time(model_.platform.cores[core].type, spaced_[id].places);
      if (runs && core != cores.front()) cores.push_back(core);
    }
    return cores;
  }

  [[nodiscard]] OwnThread tried(const Model& changed, OwnThread trial) const {
    if (budget_.spent()) throw CutShort{};
    Deployment deployment = spaced_;
    deployment[trial.task].core = trial.core;
    deployment[trial.task].priority += trial.above ? 1 : -1;
    const Assessment other =
        assess(changed, std::move(deployment), budget_.analysis(), objective_, budget_.poll());
    trial.response = other.bounds.tasks[trial.task].response;
    trial.in_place = outcome_of(other);
    return trial;
  }

  const Model& model_;
  const Assessment& answer_;
  Objective objective_;
  const Budget& budget_;
  Deployment spaced_;
  std::vector<CoreId> cores_;
};

}  // namespace

std::vector<OwnThread> find_own_threads(const Model& model, const Assessment& answer,
                                        Objective objective, const Budget& budget) {
  if (model.executors.empty()) return {};
  const ThreadTrials trials(model, answer, objective, budget);
  std::vector<OwnThread> all;
  try {
    for (std::size_t executor = 0; executor < model.executors.size(); ++executor) {
      for (const TaskId task : model.executors[executor].tasks)
        all.push_back(trials.best_for(task, executor));
    }
  } catch (const CutShort&) {
    budget.note_shortfall();
  }
  std::ranges::stable_sort(all, {}, [&](const OwnThread& one) { return trials.rank(one); });
  if (model.tasks.size() > most_tasks_to_redeploy) return all;
  for (std::size_t i = 0; i < all.size(); ++i) {
    all[i].redeployed =
        redeployed(with_own_thread(model, all[i].task), objective, budget, all.size() - i);
  }
  return all;
}

}  // namespace taktmap::explain
