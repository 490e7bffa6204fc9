#include "taktmap/studies/explain/outcomes.hpp"

#include "taktmap/model/validation.hpp"
#include "taktmap/studies/explain/breakdown.hpp"

namespace taktmap::explain {

Alternative::InPlace outcome_of(const Assessment& changed) {
  const std::optional<Requirement> breaks = first_broken(changed.deployment, changed.bounds);
  return {breaks ? std::nullopt : changed.value, breaks};
}

Alternative::Redeployed redeployed(const Model& changed, Objective objective, const Budget& budget,
                                   std::size_t changes_left) {
  const Budget share = budget.share(2.0 / static_cast<double>(changes_left + 1));
  try {
    validate(changed);
  } catch (const ValidationError&) {
    return {Status::infeasible};  // None of a task's cores can run it that way.
  }
  const Result result = share.spent() ? Result{} : share.solve(changed, objective);
  if (result.status == Status::unknown || result.status == Status::feasible) {
    budget.note_shortfall();
  }
  return {result.status, result.answer ? result.answer->value : std::nullopt};
}

}  // namespace taktmap::explain
