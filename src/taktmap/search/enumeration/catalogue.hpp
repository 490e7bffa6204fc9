#pragma once

#include <vector>

#include "taktmap/search/enumeration/linear_sum.hpp"
#include "taktmap/search/problem/mask.hpp"

namespace taktmap::search {

/// A task in one mode or, if it has many, in whichever it gets.
struct TaskItem {
  TaskId task = 0;
  ModeId mode = none;
};

/// What an item asks for at least, on one class.
struct LeastDemand {
  Time core = never;
  Time own = never;          ///< With its jitter.
  Time preemptible = never;  ///< The part of `core` in which the tasks above are sure to count.
};

LeastDemand least_of(const Problem& problem, TaskItem item, ClassId on);

/// The tasks of one core, in any order: a column of the set-partitioning program.
struct CoreSet {
  Mask items = 0;
  Mask tasks = 0;
  double excess = 0;     ///< A lower bound on what they add to the sum by delaying each other.
  std::uint32_t on = 0;  ///< The class of the core.
  bool refined = false;  ///< Whether `excess` is that of their best order.
};

/// What sets are made of, and what each of those items costs alone.
class Catalogue {
 public:
  static constexpr std::size_t most_tasks = 24;

  Catalogue(const Problem& problem, LinearSum sum);

  [[nodiscard]] const LinearSum& sum() const { return sum_; }
  [[nodiscard]] const std::vector<TaskItem>& items() const { return items_; }

  /// The least of the sum, with each task alone where it is quickest.
  [[nodiscard]] double floors() const;
  /// What a task's own time adds to that on a class, before any waits. Infinite if it cannot run.
  [[nodiscard]] double surcharge(TaskItem item, ClassId on) const {
    return alone(item, on) - floors_[item.task];
  }
  [[nodiscard]] std::size_t item_of(TaskId task, ModeId mode) const;

 private:
  [[nodiscard]] double alone(TaskItem item, ClassId on) const;

  const Problem& problem_;
  LinearSum sum_;
  std::vector<TaskItem> items_;
  std::vector<double> floors_;
};

}  // namespace taktmap::search
