#pragma once

// All that the engines see of a resource. CoreStack and QueueStack are the search's own evaluation
// of the analyses: tasks are pushed from the highest priority down, and a stack gives the bound of
// the next one. That takes no division and, once warm, no allocation.
//
// Whatever the analysis or policy, an engine may assume these three things and no more. A rule that
// needs more says so in problem/features.hpp.
//
// 1. Placing one more of the model's tasks, on a core or in a queue, never lowers a bound.
// 2. Adding δ to a task's own demand raises its bound by at least δ.
// 3. On a core, each task delays every task below it by at least one job. With pipelines, that
//    leaves out the tasks of its own family.

#include <vector>

#include "taktmap/search/problem/problem.hpp"

namespace taktmap::search {

class Stack {
 public:
  /// With a `fee` of 0, the caller charges for the ordinary steps.
  explicit Stack(Meter& meter, Work fee = 2) : meter_(&meter), fee_(fee) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  void truncate(std::size_t size) { size_ = size; }

  /// own + Σ ceil((t + J) / T) · C
  [[nodiscard]] Time demand(Time own, Time window) const {
    meter_->spend(size_ + 3, fee_);
    meter_->poll(size_ / 2);
    return clamped(own + work_in(window, 0, size_));
  }

 protected:
  static constexpr int quick_steps = 64;
  static constexpr int most_slow_steps = 50000;

  struct Entry {
    ArrivalCurve arrivals;
    std::uint64_t cost = 0;
    Time busy = 0;
  };

  [[nodiscard]] const Entry& entry(std::size_t index) const { return entries_[index]; }
  [[nodiscard]] Meter& meter() const { return *meter_; }

  /// Of the entries from `first` up to `end`.
  [[nodiscard]] Wide work_in(Time window, std::size_t first, std::size_t end) const {
    __uint128_t total = 0;
    for (std::size_t i = first; i < end; ++i) {
      const Entry& h = entries_[i];
      total += h.arrivals.jobs_in(window) * h.cost;
    }
    return static_cast<Wide>(total);
  }

  /// `busy` is how long the work so far is sure to delay whatever comes below.
  void push(const ArrivalCurve& arrivals, Time cost, Time jitter, Time busy) {
    if (size_ == entries_.size()) entries_.emplace_back();
    // Only a late task costs more than its period, and the cut keeps the products in range.
    entries_[size_++] = {arrivals.with_jitter(jitter),
                         static_cast<std::uint64_t>(std::min(cost, arrivals.period())),
                         std::min(busy, never)};
  }
  [[nodiscard]] Time busy() const { return size_ == 0 ? 0 : entries_[size_ - 1].busy; }

  /// The analysis's bound on own + interference or, if that is above `limit`, something between.
  [[nodiscard]] Time solve(Time own, const Grid& grid, Time limit) const {
    Time t = std::min(own + busy(), never);
    if (size_ == 0) return t;
    if (!grid.points.empty()) return solve_at_checkpoints(own, grid.points, limit);
    for (int step = 0; t <= limit; ++step) {
      const Time next = demand(own, t);
      if (next == t) break;
      if (step == quick_steps) return solve_slowly(own, limit, Jitters::counted);
      t = next;
    }
    return t;
  }

  enum class Jitters { counted, ignored };
  [[nodiscard]] Time solve_slowly(Time own, Time limit, Jitters jitters) const;

 private:
  [[nodiscard]] Time solve_at_checkpoints(Time own, const std::vector<Time>& points,
                                          Time limit) const;

  std::vector<Entry> entries_;
  std::size_t size_ = 0;
  Meter* meter_;
  Work fee_;
};

}  // namespace taktmap::search
