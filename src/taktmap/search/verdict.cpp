#include "taktmap/search/verdict.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace taktmap::search {
namespace {

void confirm(const Assessment& answer, Objective objective, Score claimed) {
  if (!answer.bounds.schedulable()) {
    throw InternalError("the search returned a deployment that the analysis does not accept");
  }
  const Score value = answer.value.value();
  if (std::abs(value - claimed) > (is_latency(objective) ? 0 : 1e-15L * value)) {
    throw InternalError(fmt::format("the search values its deployment at {} and the analysis at {}",
                                    claimed, value));
  }
}

}  // namespace

Result verdict_on(const Model& model, Objective objective, const OptimizeOptions& options,
                  Claim claim) {
  Result result{.analysis = options.analysis, .objective = objective, .effort = claim.effort};
  if (claim.deployment) {
    result.answer = assess(model, std::move(*claim.deployment), options.analysis, objective);
    confirm(*result.answer, objective, claim.value);
  }
  if (options.start) {
    result.start = assess(model, *options.start, options.analysis, objective);
    // Nobody wants to move tasks for no gain.
    if (result.start->bounds.schedulable() &&
        (!result.answer || result.start->value <= result.answer->value)) {
      result.answer = result.start;
    }
  }

  if (!result.answer) {
    result.status = std::isinf(claim.bound) ? Status::infeasible : Status::unknown;
    if (result.status == Status::unknown) result.bound = claim.bound;
    return result;
  }
  const Score value = result.answer->value.value();
  if (claim.bound > value * (is_latency(objective) ? 1 : 1 + ratio_tolerance)) {
    throw InternalError(fmt::format("the search's lower bound of {} is above a deployment's {}",
                                    claim.bound, value));
  }
  const bool proven = claim.bound >= std::min(claim.value, value);
  result.status = proven ? Status::optimal : Status::feasible;
  result.bound = proven ? value : claim.bound;
  return result;
}

}  // namespace taktmap::search
