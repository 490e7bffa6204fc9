#pragma once

#include <optional>
#include <vector>

#include "taktmap/search/enumeration/linear_sum.hpp"
#include "taktmap/search/problem/mask.hpp"

namespace taktmap::search {

/// A task in one mode or, if it has many, in whichever it gets.
struct TaskItem {
  TaskId task = 0;
  ModeId mode = none;
};

/// The tasks of one core, in any order: a column of the set-partitioning program.
struct CoreSet {
  Mask items = 0;
  Mask tasks = 0;
  double excess = 0;     ///< A lower bound on what they add to the sum by delaying each other.
  std::uint32_t on = 0;  ///< The class of the core.
  bool refined = false;  ///< Whether `excess` is that of their best order.
};

/// Every set of tasks that one core can hold in a deployment that meets a goal.
class Catalogue {
 public:
  static constexpr std::size_t most_tasks = 24;

  /// `sum` is for the whole search, and `empty` has no decisions.
  Catalogue(LinearSum sum, const Layout& empty);

  [[nodiscard]] const LinearSum& sum() const { return sum_; }
  [[nodiscard]] const std::vector<TaskItem>& items() const { return items_; }

  /// The least of the item's term on that class, with the layout's decisions on modes and ranks.
  /// Infinite if those rule it out.
  [[nodiscard]] double alone(const Layout& layout, std::size_t item, ClassId on) const;
  /// The least of the task's term anywhere.
  [[nodiscard]] double floor(TaskId task) const { return floors_[task]; }

  /// The sets that add at most `room` to the floors. Empty if they are too many.
  [[nodiscard]] std::optional<std::vector<CoreSet>> sets(const Layout& empty, const Goal& goal,
                                                         double room, Meter& meter) const;

 private:
  class Builder;

  LinearSum sum_;
  std::vector<TaskItem> items_;
  std::vector<double> floors_;
};

}  // namespace taktmap::search
