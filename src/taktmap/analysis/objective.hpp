#pragma once

#include <optional>

#include "taktmap/analysis/analysis.hpp"

namespace taktmap {

enum class Objective { max_latency, sum_latency, max_ratio, sum_ratio, feasible };

inline constexpr std::array<Keyword<Objective>, 5> objective_keywords{{
    {Objective::max_latency, "max-latency"},
    {Objective::sum_latency, "sum-latency"},
    {Objective::max_ratio, "max-ratio"},
    {Objective::sum_ratio, "sum-ratio"},
    {Objective::feasible, "feasible"},
}};

/// An objective's value: nanoseconds for latencies, a plain number for ratios, 0 for `feasible`.
using Score = long double;
static_assert(__LDBL_MANT_DIG__ >= 64, "a Score must hold every 64-bit latency exactly");

/// An optimal ratio is within this of the true optimum, relatively. Latencies are exact.
inline constexpr Score ratio_tolerance = 1e-9L;

constexpr bool is_latency(Objective objective) {
  return objective == Objective::max_latency || objective == Objective::sum_latency;
}

constexpr bool is_sum(Objective objective) {
  return objective == Objective::sum_latency || objective == Objective::sum_ratio;
}

/// The objective asked for or else the model's default. Throws InputError for a latency objective
/// on a model without chains.
Objective objective_for(const Model& model, std::optional<Objective> asked);

/// Empty if the objective needs a bound that does not exist.
std::optional<Score> score(Objective objective, const Model& model, const Bounds& bounds);

}  // namespace taktmap
