#pragma once

#include "taktmap/search/layout/arrangement.hpp"

namespace taktmap::search {

/// Symmetry breaking and dominance. Equal cores and equal tasks are taken in a fixed order, and a
/// task that only has to fit follows Leung and Whitehead's deadline-monotonic order. Together the
/// rules leave at least one deployment that meets the goal, if there is any. docs/theory/search.md
/// has the arguments.
class SymmetryBreaker {
 public:
  SymmetryBreaker(const Arrangement& arrangement, Meter& meter)
      : problem_(arrangement.problem()), arrangement_(arrangement), meter_(meter) {}

  /// Twins are decided in the order of their numbers, and callbacks after their leader, so a task
  /// may have to wait its turn.
  [[nodiscard]] bool may_decide(TaskId task) const;

  [[nodiscard]] bool allows_mode(TaskId task, ModeId mode, std::size_t rank) const;
  [[nodiscard]] bool allows_core(TaskId task, CoreId core) const;
  /// May be empty, with `first` above `last`.
  [[nodiscard]] Arrangement::Range positions(TaskId task, CoreId core, const Goal& goal) const;

 private:
  /// The previous twin, if the two can still trade places; else `none`.
  [[nodiscard]] TaskId core_twin(TaskId task) const;
  [[nodiscard]] bool belongs_below(TaskId low, TaskId high, const Goal& goal) const;

  const Problem& problem_;
  const Arrangement& arrangement_;
  Meter& meter_;
};

}  // namespace taktmap::search
