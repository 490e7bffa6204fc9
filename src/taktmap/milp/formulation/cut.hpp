#pragma once

#include "taktmap/analysis/result.hpp"
#include "taktmap/milp/formulation/decisions.hpp"

namespace taktmap::milp {

/// A row that excludes a solver's deployment, and otherwise only deployments that break a
/// requirement or have no lower value than it has.
Relation cut_off(const Model& model, const Decisions& decisions, Objective objective,
                 const Assessment& found);

}  // namespace taktmap::milp
