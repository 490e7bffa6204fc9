#pragma once

#include <vector>

#include "taktmap/studies/explain/budget.hpp"
#include "taktmap/studies/explain/explanation.hpp"

namespace taktmap::explain {

/// One for each callback, those that gain the most first.
std::vector<OwnThread> find_own_threads(const Model& model, const Assessment& answer,
                                        Objective objective, const Budget& budget);

}  // namespace taktmap::explain
