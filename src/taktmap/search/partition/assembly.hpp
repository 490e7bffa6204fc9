#pragma once

// From columns to plans and back. A plan made here still has to be evaluated.

#include <optional>
#include <vector>

#include "taktmap/search/core/plan.hpp"
#include "taktmap/search/partition/branching.hpp"

namespace taktmap::search {

/// Takes the largest picks while cores last. Empty if that leaves a task without a core.
std::optional<Plan> rounded(const Program& program, const Restrictions& restrictions,
                            std::vector<Pick> picks);

/// The one plan that restrictions with no open question allow. Empty if it needs too many cores.
std::optional<Plan> only_plan(const Program& program, const Restrictions& restrictions);

/// Their times are not set.
std::vector<Column> columns_of(const Program& program, const Plan& plan);

}  // namespace taktmap::search
