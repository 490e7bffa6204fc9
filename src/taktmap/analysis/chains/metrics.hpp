#pragma once

#include <optional>

#include "taktmap/analysis/analysis.hpp"

namespace taktmap {

/// Bounds on a chain by their usual names. Like its latency, they need strictly periodic tasks and,
/// under LET, zero offsets.
struct ChainMetrics {
  /// From an event that just misses a read of the first task, until the last task's output has it.
  Duration reaction_time;
  Duration reduced_reaction_time;  ///< The same, from the read that sees the event.
  /// From a read of the first task, until the last output that rests on it is replaced.
  Duration data_age;
  Duration reduced_data_age;  ///< The same, until that output is written.

  /// `metric` must not be the latency, which is in `Bounds::chains`.
  [[nodiscard]] Duration of(Metric metric) const;

  friend bool operator==(const ChainMetrics&, const ChainMetrics&) = default;
};

/// Empty where one of the chain's tasks has no bound.
std::optional<ChainMetrics> chain_metrics(const Model& model, const Deployment& deployment,
                                          const Bounds& bounds, ChainId chain);

/// Of a chain under LET, in any deployment that meets the deadlines.
ChainMetrics let_metrics(const Model& model, const Chain& chain);

/// Any of the five. Empty where one of the chain's tasks has no bound.
std::optional<Duration> chain_metric(const Model& model, const Deployment& deployment,
                                     const Bounds& bounds, ChainId chain, Metric metric);

/// What one task of a chain adds to its latency.
struct ChainStep {
  enum class Hop { first, sampled, triggered };

  TaskId task = 0;
  Hop hop = Hop::first;
  Duration wait;  ///< For its next arrival if it samples, or at a join for its other sources.
  Duration time;  ///< Its response or, where `tight` bounds stages together, less.
};

/// They add up to the latency of a chain that has one and is not under LET.
std::vector<ChainStep> chain_steps(const Model& model, const Bounds& bounds, ChainId chain);

}  // namespace taktmap
