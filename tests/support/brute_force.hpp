#pragma once

#include <map>

#include "taktmap/analysis/result.hpp"

namespace taktmap::testing {

/// For each objective, one deployment of every value that meets all requirements.
using Census = std::map<Objective, std::map<Score, Deployment>>;

/// Tries every core, place and priority order on the plain analysis. Uses no search code.
Census brute_force(const Model& model, Analysis analysis);

}  // namespace taktmap::testing
