#pragma once

#include "taktmap/analysis/optimizer.hpp"
#include "taktmap/search/core/rules.hpp"

namespace taktmap::search {

/// What the engines found, and which rules they applied on the way.
struct Claim : Finding {
  Tally tally;
};

/// Runs every engine that suits the problem and that `rules` allow. The model and the start must be
/// valid.
Claim run_portfolio(const Model& model, Objective objective, const OptimizeOptions& options,
                    const Rules& rules);

}  // namespace taktmap::search
