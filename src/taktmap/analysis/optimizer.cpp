#include "taktmap/analysis/optimizer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <thread>
#include <utility>

#include "taktmap/model/validation.hpp"

namespace taktmap {
namespace {

void confirm(const Assessment& answer, Objective objective, Score claimed) {
  if (!answer.bounds.schedulable()) {
    throw InternalError("the optimiser returned a deployment that the analysis does not accept");
  }
  const Score value = answer.value.value();
  if (std::abs(value - claimed) > (is_latency(objective) ? 0 : 1e-15L * value)) {
    throw InternalError(fmt::format(
        "the optimiser values its deployment at {} and the analysis at {}", claimed, value));
  }
}

}  // namespace

unsigned thread_count(unsigned asked) {
  return asked > 0 ? asked : std::max(1U, std::thread::hardware_concurrency());
}

void validate(const Model& model, const OptimizeOptions& options) {
  validate(model);
  if (options.start) validate(model, *options.start);
  if (!(options.time_limit.count() >= 0)) throw InputError("the time limit must not be negative");
  if (!(options.gap >= 0 && options.gap <= 1)) throw InputError("the gap must be from 0 to 1");
  if (options.threads > max_threads) {
    throw InputError(fmt::format("the limit is {} threads", max_threads));
  }
}

Result confirmed(const Model& model, Objective objective, const OptimizeOptions& options,
                 Finding finding) {
  Result result{.analysis = options.analysis, .objective = objective, .effort = finding.effort};
  if (finding.deployment) {
    result.answer = assess(model, std::move(*finding.deployment), options.analysis, objective);
    confirm(*result.answer, objective, finding.value);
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
    result.status = std::isinf(finding.bound) ? Status::infeasible : Status::unknown;
    if (result.status == Status::unknown) result.bound = finding.bound;
    return result;
  }
  const Score value = result.answer->value.value();
  if (finding.bound > value * (is_latency(objective) ? 1 : 1 + ratio_tolerance)) {
    throw InternalError(fmt::format("the optimiser's lower bound of {} is above a deployment's {}",
                                    finding.bound, value));
  }
  const bool proven = finding.bound >= std::min(finding.value, value);
  result.status = proven ? Status::optimal : Status::feasible;
  result.bound = proven ? value : finding.bound;
  return result;
}

}  // namespace taktmap
