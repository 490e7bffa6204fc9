#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "taktmap/milp/program/program.hpp"

namespace taktmap::milp {

struct CbcSettings {
  double cutoff = unbounded;   ///< Only solutions below it are wanted.
  double least_gain = 0;       ///< A solution counts as better if it is this much lower.
  double objective_scale = 1;  ///< Lifts the objective's factors clear of the dual tolerance.
  std::uint64_t seed = 1;
  std::vector<int> branch_order;  ///< By column. The lowest numbers are settled first.
};

/// All are called on the thread that called `solve_with_cbc`.
struct CbcListener {
  std::function<void(std::span<const double>)> on_solution;
  /// Up to CBC's tolerances no solution is lower, or lower than the cutoff if it is `unbounded`.
  std::function<void(double)> on_bound;
  std::function<bool()> go_on;  ///< Asked after each of those, and every 20 ms.
};

enum class CbcEnd { finished, stopped, failed };

CbcEnd solve_with_cbc(const Program& program, const CbcSettings& settings,
                      const CbcListener& listener);

}  // namespace taktmap::milp
