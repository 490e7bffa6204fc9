#pragma once

#include <limits>
#include <span>
#include <vector>

#include "taktmap/search/problem/problem.hpp"

namespace taktmap::search {

/// The value of having no deployment, and the lower bound that proves that there is none.
inline constexpr Score no_deployment = std::numeric_limits<Score>::infinity();

/// What a deployment must do to meet every requirement with a value of at most `most`.
struct Goal {
  Score most = 0;
  std::vector<Time> caps;          ///< By task: on its response.
  std::vector<Time> chain_limits;  ///< As `Problem::lengths`.
};

Goal goal_of_at_most(const Problem& problem, Score most);

/// The goal of doing better than `value`, by more than the tolerance for ratios.
Goal goal_of_beating(const Problem& problem, Score value);

/// The lower bound that follows from a proof that no deployment beats `value`.
Score bound_if_unbeaten(const Problem& problem, Score value);

/// Whether `bound` shows that `value` is optimal.
bool closes(const Problem& problem, Score bound, Score value);

/// Makes a lower bound safe that was summed in floating point from terms of that total magnitude.
Score safe_bound(const Problem& problem, Score bound, Score magnitude);

/// The objective, given each task's response. It never falls when a response grows. With
/// pipelines, latencies are no sums of responses, and only the floors give a lower bound.
Score value_of(const Problem& problem, std::span<const Time> responses);

/// An objective of latencies, given those.
Score value_of_latencies(const Problem& problem, std::span<const Time> latencies);

/// The lower bound from each task running alone on its best core.
Score bound_from_floors(const Problem& problem);

}  // namespace taktmap::search
