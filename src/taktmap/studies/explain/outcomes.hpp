#pragma once

#include <cstddef>

#include "taktmap/studies/explain/budget.hpp"
#include "taktmap/studies/explain/explanation.hpp"

// What a change leads to, with the other choices kept or made anew.
namespace taktmap::explain {

/// Above this, a search for each change would seldom end in a proof.
inline constexpr std::size_t most_tasks_to_redeploy = 24;

Alternative::InPlace outcome_of(const Assessment& changed);

/// Optimises the model of the first of `changes_left` changes, in its share of the budget.
Alternative::Redeployed redeployed(const Model& changed, Objective objective, const Budget& budget,
                                   std::size_t changes_left);

}  // namespace taktmap::explain
