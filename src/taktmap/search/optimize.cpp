#include "taktmap/search/optimize.hpp"

#include <fmt/core.h>

#include "taktmap/model/validation.hpp"
#include "taktmap/search/verdict.hpp"

namespace taktmap {

Result optimize(const Model& model, const OptimizeOptions& options) {
  validate(model);
  if (options.start) validate(model, *options.start);
  if (!(options.time_limit.count() >= 0)) throw InputError("the time limit must not be negative");
  if (!(options.gap >= 0 && options.gap <= 1)) throw InputError("the gap must be from 0 to 1");
  if (options.threads > max_threads) {
    throw InputError(fmt::format("the limit is {} threads", max_threads));
  }
  const Objective objective = objective_for(model, options.objective);
  return search::verdict_on(model, objective, options,
                            search::run_portfolio(model, objective, options, {}));
}

}  // namespace taktmap
