#pragma once

#include "taktmap/search/core/stack.hpp"

namespace taktmap::search {

/// The tasks of one core.
class CoreStack : public Stack {
 public:
  using Stack::Stack;

  void truncate(std::size_t size) {
    Stack::truncate(size);
    while (!held_.empty() && held_.back().index >= size) held_.pop_back();
  }

  /// The task's response below everything pushed. A result above `cap` is only a lower bound.
  [[nodiscard]] Time response(const TaskInfo& task, const Footprint& footprint, Time cap) const {
    const Time limit = cap - task.jitter;
    const Time window = solve(footprint.own, task.core_grid, limit);
    const bool may_tighten = footprint.blocks != nullptr || choices_pay();
    return task.jitter + (may_tighten ? tightened(footprint, window, limit) : window);
  }

  void push(const TaskInfo& task, const Footprint& footprint, Time response) {
    const Time done = std::min(response, task.deadline);
    const Time spread = std::max<Time>(done - footprint.core, 0);
    if (task.tight && (footprint.suspends || footprint.own > footprint.core)) {
      hold(task, footprint, spread);
    }
    Time jitter = footprint.suspends ? spread : task.jitter;
    Time delay = busy() + std::min(footprint.core, task.period);
    if (!task.core_grid.points.empty()) {
      jitter = task.core_grid.jitter;
    } else if (footprint.own == footprint.core && response <= task.deadline) {
      delay = std::max(delay, response - task.jitter);  // The core was busy all through its window.
    }
    Stack::push(task, footprint.core, jitter, delay);
  }

  /// Pushes a task with no more jitter than it has in any order.
  void push_hopefully(const TaskInfo& task, const Footprint& footprint) {
    push(task, footprint, task.jitter + footprint.own);
  }

 private:
  /// A task that `tight` may charge in two ways; see analysis/tight/tasks_above.hpp.
  struct Held {
    std::size_t index = 0;  ///< Of its entry.
    Time time = 0;          ///< S + blocking
    Time reach_as_jitter = 0;
    Time reach_as_blocking = 0;
    bool any_pays = false;  ///< Whether its choice, or one above, can beat the jitter's form.
  };

  [[nodiscard]] bool choices_pay() const { return !held_.empty() && held_.back().any_pays; }
  void hold(const TaskInfo& task, const Footprint& footprint, Time spread);

  /// The least of `window` and the bounds of `tight`, or something above `limit`.
  [[nodiscard]] Time tightened(const Footprint& footprint, Time window, Time limit) const;
  // These two give the least preemption or, if that is not below `to_beat`, that.
  [[nodiscard]] Time best_cutting(const Footprint& footprint, Time to_beat) const;
  [[nodiscard]] Time preemption(Time demand, Time to_beat) const;
  /// Of the entries before `end`, among which are the first `held` that can be held.
  [[nodiscard]] Wide least_charge(std::size_t held, std::size_t end, Time window,
                                  Time longer) const;

  std::vector<Held> held_;
  mutable std::vector<Time> cuttings_;  ///< Scratch, by how many blocks each covers.
};

}  // namespace taktmap::search
