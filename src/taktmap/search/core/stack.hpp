#pragma once

// The search's own evaluation of the analyses: the work above a task on one resource, pushed from
// the highest priority down. It has no division and, once warm, no allocation.

#include <vector>

#include "taktmap/search/core/problem.hpp"

namespace taktmap::search {

/// A task in one mode on one core type, with its queueing known or bounded from below.
struct Footprint {
  Time core = 0;  ///< C
  Time own = 0;   ///< C + S + blocking
  bool suspends = false;
  bool queues = false;

  Footprint() = default;
  Footprint(const Mode& mode, Time cpu)
      : core(cpu),
        own(std::min(cpu + mode.away, never)),
        suspends(mode.suspends),
        queues(!mode.uses.empty()) {}

  void add_wait(const Use& use, Time wait) {
    core = clamped(core + Wide{use.spins} * wait);
    own = clamped(own + Wide{use.requests} * wait);
  }
};

class Stack {
 public:
  /// With a `fee` of 0, the caller charges for the ordinary steps.
  explicit Stack(Meter& meter, Work fee = 2) : meter_(&meter), fee_(fee) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  void truncate(std::size_t size) { size_ = size; }

  /// own + Σ ceil((t + J) / T) · C
  [[nodiscard]] Time demand(Time own, Time window) const {
    meter_->spend(size_ + 3, fee_);
    __uint128_t total = static_cast<std::uint64_t>(own);
    for (std::size_t i = 0; i < size_; ++i) {
      const Entry& h = entries_[i];
      total += h.by_period.quotient(window + h.reach) * h.cost;
    }
    return clamped(static_cast<Wide>(total));
  }

 protected:
  /// `busy` is how long the work so far is sure to delay whatever comes below.
  void push(const TaskInfo& task, Time cost, Time jitter, Time busy) {
    if (size_ == entries_.size()) entries_.emplace_back();
    // Only a late task costs more than its period, and the cut keeps the products in range.
    entries_[size_++] = {task.by_period, jitter + task.period - 1,
                         static_cast<std::uint64_t>(std::min(cost, task.period)), task.period,
                         std::min(busy, never)};
  }
  [[nodiscard]] Time busy() const { return size_ == 0 ? 0 : entries_[size_ - 1].busy; }

  /// The analysis's bound on own + interference or, if that is above `limit`, something between.
  [[nodiscard]] Time solve(Time own, const Grid& grid, Time limit) const {
    constexpr int quick_steps = 64;
    Time t = std::min(own + busy(), never);
    if (size_ == 0) return t;
    if (!grid.points.empty()) return solve_at_checkpoints(own, grid.points, limit);
    for (int step = 0; t <= limit; ++step) {
      const Time next = demand(own, t);
      if (next == t) break;
      if (step == quick_steps) return solve_slowly(own, limit);
      t = next;
    }
    return t;
  }

 private:
  struct Entry {
    Divisor by_period;
    Time reach = 0;  ///< J + T − 1
    std::uint64_t cost = 0;
    Time period = 0;
    Time busy = 0;
  };

  [[nodiscard]] Time solve_at_checkpoints(Time own, const std::vector<Time>& points,
                                          Time limit) const;
  [[nodiscard]] Time solve_slowly(Time own, Time limit) const;

  std::vector<Entry> entries_;
  std::size_t size_ = 0;
  Meter* meter_;
  Work fee_;
};

class CoreStack : public Stack {
 public:
  using Stack::Stack;

  /// The task's response below everything pushed. A result above `cap` is only a lower bound.
  [[nodiscard]] Time response(const TaskInfo& task, const Footprint& footprint, Time cap) const {
    return task.jitter + solve(footprint.own, task.core_grid, cap - task.jitter);
  }

  void push(const TaskInfo& task, const Footprint& footprint, Time response) {
    const Time done = std::min(response, task.deadline);
    Time jitter = footprint.suspends ? std::max<Time>(done - footprint.core, 0) : task.jitter;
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
};

/// The users of a fixed-priority accelerator.
class QueueStack : public Stack {
 public:
  using Stack::Stack;

  /// One request's wait below everything pushed. A result above `cap` is only a lower bound.
  [[nodiscard]] Time wait(const TaskInfo& task, const Use& use, Time blocking, Time cap) const {
    return solve(blocking, grid_of(task, use), cap);
  }

  void push(const TaskInfo& task, const Use& use) {
    const Grid& grid = grid_of(task, use);
    const Time jitter = grid.points.empty() ? task.deadline - use.work : grid.jitter;
    Stack::push(task, use.work, jitter, busy() + use.work);
  }

 private:
  static const Grid& grid_of(const TaskInfo& task, const Use& use) {
    // Under the jitter analysis no task has any grid, so the core's empty one stands in.
    return task.queue_grids.empty() ? task.core_grid : task.queue_grids.at(use.accelerator);
  }
};

}  // namespace taktmap::search
