#pragma once

#include "taktmap/search/portfolio/portfolio.hpp"

namespace taktmap::search {

/// Turns a claim into a result by way of the plain analysis. Throws InternalError if they disagree.
Result verdict_on(const Model& model, Objective objective, const OptimizeOptions& options,
                  Claim claim);

}  // namespace taktmap::search
