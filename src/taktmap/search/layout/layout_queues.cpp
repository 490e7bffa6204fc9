// The half of Layout that keeps the waits in the accelerators' queues.

#include <tuple>

#include "taktmap/search/layout/layout.hpp"

namespace taktmap::search {

void Layout::touch_queues(TaskId task) {
  meter_->spend(mode(task).ranked ? 40 + ranked().size() : 20, 1);
  for (const Use& use : mode(task).uses) touch_queue(use.accelerator);
}

void Layout::touch_queue(AcceleratorId accelerator) {
  if (std::ranges::find(stale_queues_, accelerator) == stale_queues_.end()) {
    stale_queues_.push_back(accelerator);
  }
}

void Layout::settle_queues() {
  for (const AcceleratorId accelerator : stale_queues_) {
    line_up(accelerator);
    for (const Request& request : requests_) {
      const std::size_t slot = slot_of(request.task, *request.use);
      set_wait(request.task, slot,
               waits_only_rise_ ? std::max(request.wait, waits_[slot]) : request.wait);
    }
  }
  stale_queues_.clear();
}

// Only the least fixed point is the bound, so the cycle starts from below each time.
void Layout::restart_ranked_responses() {
  for (const TaskId task : ranked()) {
    if (core(task) == none) continue;
    set_response(task, problem().tasks[task].floor);
    touch_core(core(task), position(task));
    touch_queues(task);
  }
  settle_queues();
  waits_only_rise_ = true;
}

void Layout::line_up(AcceleratorId accelerator) {
  requests_.clear();
  for (const TaskId task : users(accelerator)) {
    const Use& use = *std::ranges::find(mode(task).uses, accelerator, &Use::accelerator);
    requests_.push_back({task, &use, responses_[task]});
  }
  if (piped_) {
    std::ranges::sort(requests_, {}, [&](const Request& request) {
      const TaskId leader = problem().tasks[request.task].leader;
      return std::tuple(request.use->ranked ? rank(leader) : 0, leader, request.task);
    });
    set_waits(problem(), timeline(), requests_, queue_stack_);
  } else {
    set_waits(problem(), requests_, queue_stack_);
  }
  meter_->spend(requests_.size(), 40);
}

// These waits and the responses raise each other, and only their least fixed point is the bound.
// So they start from nothing each time.
void Layout::settle_repeats() {
  for (const TaskId task : problem().repeaters) {
    if (mode_id(task) == none) continue;
    for (const Use& use : mode(task).uses) {
      for (const std::size_t total : {all_spins, all_suspensions})
        set_wait(task, slot_of(task, use) + total, 0);
    }
  }
  for (bool raised = true; raised;) {
    propagate();
    raised = raise_repeats();
  }
}

bool Layout::raise_repeats() {
  bool raised = false;
  for (AcceleratorId accelerator = 0; accelerator < problem().accelerator_count(); ++accelerator) {
    line_up(accelerator);
    for (std::size_t user = 0; user < requests_.size(); ++user) {
      const auto& [task, use, response, wait] = requests_[user];
      for (const auto& [slot, more] : {std::pair(all_spins, use->more_spins),
                                       std::pair(all_suspensions, use->more_suspensions)}) {
        if (more == 0) continue;
        meter_->spend(requests_.size(), 10 * more);
        meter_->poll();
        const Time total = total_wait(problem(), requests_, user, 1 + more);
        // A late task's figures can fall as others rise, so a total that could fall might cycle.
        const std::size_t kept = slot_of(task, *use) + slot;
        if (total > std::max(wait, waits_[kept])) raised |= set_wait(task, kept, total);
      }
    }
  }
  return raised;
}

bool Layout::set_wait(TaskId task, std::size_t slot, Time wait) {
  if (waits_[slot] == wait) return false;
  if (core(task) == none) {
    stale_floors_.push_back(task);
  } else {
    touch_core(core(task), position(task));
  }
  set_logged(waits_, slot, wait, wait_log_);
  return true;
}

std::size_t Layout::slot_of(TaskId task, const Use& use) const {
  const auto index = static_cast<std::size_t>(&use - mode(task).uses.data());
  return (task * most_uses_ + index) * slots_per_use;
}

JobDemand Layout::with_waits(TaskId task, JobDemand job) const {
  for (const Use& use : mode(task).uses) {
    const Time* waits = &waits_[slot_of(task, use)];
    job.add_wait(use, waits[0]);
    if (!use.repeats()) continue;
    const auto further = [&](std::size_t total) {
      return std::max<Time>(waits[total] - waits[0], 0);
    };
    job.add_waiting(further(all_spins), further(all_spins) + further(all_suspensions));
  }
  return job;
}

}  // namespace taktmap::search
