#pragma once

#include <vector>

#include "taktmap/search/layout/layout.hpp"

namespace taktmap::search {

/// A lower bound on a sum objective that has one term for each task, so that it splits by core.
///
/// With pipelines, a latency takes the latest of several branches at each join. Any average of the
/// branches is no later, and those that are about the latest in a good deployment lose little.
class LinearSum {
 public:
  /// `good` has a whole deployment, and only guides the averages.
  explicit LinearSum(const Layout& good);

  [[nodiscard]] double constant() const { return constant_; }
  /// What each nanosecond of the task's jitter and own time adds at least.
  [[nodiscard]] double weight(TaskId task) const { return weights_[task] + own_weights_[task]; }
  /// The same for its preemptions.
  [[nodiscard]] double delay_weight(TaskId task) const { return weights_[task]; }
  /// Whether consecutive stages on one core can share their preemptions.
  [[nodiscard]] bool joins_stages() const { return of_ends_; }

  /// What the term of a task has beyond its jitter and own time. Over all the tasks of a core, that
  /// never falls with a further decision.
  [[nodiscard]] double excess(const Layout& layout, TaskId task) const;

 private:
  bool of_ends_;  ///< Whether a term is from a task's latest arrival to its latest end, and not R.
  double constant_ = 0;
  std::vector<double> weights_;
  std::vector<double> own_weights_;
};

}  // namespace taktmap::search
