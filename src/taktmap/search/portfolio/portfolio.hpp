#pragma once

#include "taktmap/search/core/rules.hpp"
#include "taktmap/search/optimize.hpp"

namespace taktmap::search {

/// What the engines claim, before the plain analysis has checked it.
struct Claim {
  std::optional<Deployment> deployment;
  Score value = 0;
  Score bound = 0;  ///< Equal to the value if that is optimal. Infinite if there is no deployment.
  Effort effort;
  Tally tally;
};

/// Runs every engine that suits the problem and that `rules` allow. The model and the start must be
/// valid.
Claim run_portfolio(const Model& model, Objective objective, const OptimizeOptions& options,
                    const Rules& rules);

}  // namespace taktmap::search
