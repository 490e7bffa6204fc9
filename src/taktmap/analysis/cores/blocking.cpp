#include "taktmap/analysis/cores/blocking.hpp"

#include <algorithm>
#include "taktmap/analysis/cores/runs.hpp"

namespace taktmap {

namespace {

bool spins_in_a_queue(const Model& model, const Task& task, const std::vector<Place>& places) {
  for (std::size_t s = 0; s < places.size(); ++s) {
    if (places[s] && task.segments[s].offload_to(*places[s])->wait == Wait::spin &&
        traits_of(model.platform.accelerators[*places[s]].policy).queues) {
      return true;
    }
  }
  return false;
}

void keep_longer(Blocker& longest, const Blocker& other) {
  if (other.length > longest.length) longest = other;
}

}  // namespace

Blocking::Blocking(const Model& model, const Deployment& deployment, const LockTable& locks)
    : model_(model),
      deployment_(deployment),
      locks_(locks),
      threads_(thread_leaders(model)),
      candidates_(model.platform.cores.size()) {
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const Task& task = model.tasks[id];
    if (!task.may_block()) continue;
    const Assignment& where = deployment[id];
    const Core& core = model.platform.cores[where.core];
    const bool waits = (!task.fully_preemptive() || !task.section.empty()) &&
                       spins_in_a_queue(model, task, where.places);
    candidates_[where.core].push_back({id,
                                       runs_of(model, task, core.type, where.places).longest +
                                           lending_switches(model, task) * core.context_switch,
                                       unhindered(model, id, where).core_time(), waits});
    rests_on_waits_ = rests_on_waits_ || waits;
  }
}

Blocker Blocking::longest_unyielding(const Candidate& low, std::int64_t priority,
                                     const TaskBound& bound) const {
  const Task& task = model_.tasks[low.task];
  const CoreId core = deployment_[low.task].core;
  if (!task.fully_preemptive()) {
    return {low.task, Blocker::Kind::run, 0, low.run + bound.core_time() - low.unhindered};
  }
  const Duration section = task.section_on(model_.platform.cores[core].type);
  Blocker longest{low.task, Blocker::Kind::section, 0,
                  bound.waits_known || !low.waits ? std::min(section, bound.core_time()) : section};
  for (const LockUse& use : task.locks) {
    if (model_.locks[use.lock].lends_priority() || !locks_.reaches(use.lock, priority)) continue;
    keep_longer(longest, {low.task, Blocker::Kind::lock, use.lock,
                          locks_.spin(use.lock, core) + locks_.hold(low.task, use)});
  }
  return longest;
}

Blocker Blocking::longest_lent(TaskId low, std::int64_t priority) const {
  Blocker longest;
  for (const LockUse& use : model_.tasks[low].locks) {
    if (!model_.locks[use.lock].lends_priority() || !locks_.reaches(use.lock, priority)) continue;
    keep_longer(longest, {low, Blocker::Kind::lock, use.lock, locks_.hold(low, use)});
  }
  return longest;
}

// Each lower task can have been preempted while it held an inheritance lock. Only one can be where
// it does not yield, as no other could have started since.
Blockage Blocking::of(TaskId task, Moment moment, const std::vector<TaskBound>& bounds) const {
  const std::int64_t priority = deployment_[task].priority;
  Blockage blockage;
  Blocker worst;
  Duration excess;  // Of `worst` over what its task would add anyway.
  for (const Candidate& low : candidates_[deployment_[task].core]) {
    const std::int64_t own = deployment_[low.task].priority;
    if (threads_[low.task] == threads_[task] || own > priority ||
        (own == priority && moment == Moment::release))
      continue;
    const TaskBound& bound = bounds[low.task];
    if (low.waits && !bound.waits_known && !model_.tasks[low.task].fully_preemptive())
      blockage.unbounded = low.task;
    const Blocker lent = longest_lent(low.task, priority);
    if (lent.length > Duration{}) blockage.blockers.push_back(lent);
    blockage.total += lent.length;
    const Blocker unyielding = longest_unyielding(low, priority, bound);
    if (unyielding.length - lent.length > excess) {
      worst = unyielding;
      excess = unyielding.length - lent.length;
    }
  }
  if (excess > Duration{}) {
    std::erase_if(blockage.blockers,
                  [&](const Blocker& other) { return other.task == worst.task; });
    blockage.blockers.insert(blockage.blockers.begin(), worst);
    blockage.total += excess;
  }
  return blockage;
}

std::vector<Blocker> blockers(const Model& model, const Deployment& deployment,
                              const Bounds& bounds, TaskId task) {
  if (bounds.tasks[task].blocking ==
      (1 + bounds.tasks[task].suspensions) * model.tasks[task].blocking)
    return {};
  const LockTable locks(model, deployment);
  const Blocking blocking(model, deployment, locks);
  std::vector<Blocker> all = blocking.of(task, Blocking::Moment::release, bounds.tasks).blockers;
  const std::int64_t resumptions = bounds.tasks[task].suspensions;
  if (resumptions == 0) return all;
  for (Blocker blocker : blocking.of(task, Blocking::Moment::resumption, bounds.tasks).blockers) {
    const auto known = std::ranges::find_if(all, [&](const Blocker& other) {
      return other.task == blocker.task && other.length == blocker.length;
    });
    if (known != all.end()) {
      known->times += resumptions;
    } else {
      blocker.times = resumptions;
      all.push_back(blocker);
    }
  }
  return all;
}

}  // namespace taktmap
