#pragma once

#include <vector>
#include "taktmap/analysis/analysis.hpp"

namespace taktmap {

/// Every requirement other than a deadline that the deployment breaks. The bounds have their
/// tasks and chains.
std::vector<Violation> violations_of(const Model& model, const Deployment& deployment,
                                     const Bounds& bounds);

}  // namespace taktmap
