#pragma once

// The metrics of a chain whose hops are triggered or sampled. docs/theory/chains.md has the
// argument. A leg is a part of the chain that stays within one instance of a family.

#include <functional>
#include <span>
#include <vector>

#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/analysis/pipelines/timeline.hpp"

namespace taktmap::pipeline {

class Route {
 public:
  struct Leg {
    ChainStep::Hop entry = ChainStep::Hop::first;
    TaskId producer = 0;  ///< The last task of the leg before.
    std::vector<TaskId> tasks;
    /// Whether only the jobs of the chain's first task set it off. Then an `every` skips those, and
    /// they have no latency. Elsewhere a later job takes the same data on.
    bool lineal = false;
  };

  /// The chain must not be under LET.
  Route(const Graph& graph, const Chain& chain);

  /// Both stop at `never`.
  [[nodiscard]] Time latency(const Timeline& timeline) const;
  /// `shuts_out(producer, consumer)` says of two timers with threads of their own whether the
  /// consumer cannot start while the producer is pending.
  [[nodiscard]] ByMetric<Time> metrics(const Timeline& timeline,
                                       const std::function<bool(TaskId, TaskId)>& shuts_out) const;

  [[nodiscard]] std::vector<ChainStep> steps(const Timeline& timeline) const;

  [[nodiscard]] const std::vector<Leg>& legs() const { return legs_; }

 private:
  /// What the latency has before the job of the leg's first task.
  static Time wait_for(const Timeline& timeline, const Leg& leg);
  /// From then until the end of so many of its tasks.
  static Time passage(const Timeline& timeline, const Leg& leg, std::size_t count);
  /// The same as `wait_for`, for data that `every` can skip.
  static Time longest_wait_for(const Timeline& timeline, const Leg& leg);

  std::vector<Leg> legs_;
};

/// Throws InputError for a metric that has reached `never`.
Duration length_of(Time metric);

}  // namespace taktmap::pipeline
