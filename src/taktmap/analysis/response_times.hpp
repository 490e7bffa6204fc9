#pragma once

#include <vector>

#include "taktmap/analysis/method.hpp"

namespace taktmap {

/// Bounds every task of a valid deployment.
std::vector<TaskBound> response_times(const Model& model, const Deployment& deployment,
                                      const Method& method);

}  // namespace taktmap
