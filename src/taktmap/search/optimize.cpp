#include "taktmap/search/optimize.hpp"

#include "taktmap/search/portfolio/stages.hpp"

namespace taktmap {

Result optimize(const Model& model, const OptimizeOptions& options) {
  validate(model, options);
  const Objective objective = objective_for(model, options.objective);
  return confirmed(model, objective, options, search::run_stages(model, objective, options, {}));
}

}  // namespace taktmap
