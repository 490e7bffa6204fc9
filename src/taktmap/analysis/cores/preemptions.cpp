// The terms of a bound that come from the tasks above.

#include <algorithm>

#include "taktmap/analysis/cores/tasks_above.hpp"
#include "taktmap/analysis/pipelines/pipeline_bounds.hpp"

namespace taktmap {
namespace {

/// One for each task on the core that is not below it, the highest first, with nothing counted yet.
std::vector<Preemption> empty_terms(const Deployment& deployment, TaskId task) {
  std::vector<Preemption> terms;
  for (TaskId other = 0; other < deployment.size(); ++other) {
    if (other != task && deployment[other].core == deployment[task].core &&
        deployment[other].priority >= deployment[task].priority) {
      terms.push_back({other});
    }
  }
  std::ranges::stable_sort(terms, std::greater{},
                           [&](const Preemption& term) { return deployment[term.task].priority; });
  return terms;
}

}  // namespace

std::vector<Preemption> preemptions(const Model& model, const Deployment& deployment,
                                    const Bounds& bounds, TaskId task) {
  const TaskBound& own = bounds.tasks[task];
  std::vector<Preemption> terms = empty_terms(deployment, task);
  if (bounds.pipelines && bounds.pipelines->covers(task)) {
    bounds.pipelines->count(task, own, terms);
    return terms;
  }
  tight::TasksAbove layers;
  for (Preemption& term : terms) {
    const TaskBound& bound = bounds.tasks[term.task];
    if (own.stretches.empty()) {
      const Task& above = model.tasks[term.task];
      term.jobs =
          most_jobs(above.arrivals().with_jitter(bound.jitter_below),
                    above.interrupt ? own.interrupt_window.value_or(own.window) : own.window);
    } else {
      layers.add(model.tasks[term.task], bound,
                 model.platform.cores[deployment[task].core].context_switch);
    }
  }
  for (const Stretch& stretch : own.stretches) {
    const std::vector<std::int64_t> jobs = layers.jobs_in(stretch);
    for (std::size_t index = 0; index < terms.size(); ++index) {
      // Only jobs that cost nothing can be too many to count.
      terms[index].jobs = std::min(terms[index].jobs + jobs[index], 4 * max_time.ns());
    }
  }
  for (Preemption& term : terms) {
    const Wide time = Wide{term.jobs} * bounds.tasks[term.task].core_time().ns();
    term.time = Duration::checked(std::min<Wide>(time, max_time.ns()));
  }
  return terms;
}

}  // namespace taktmap
