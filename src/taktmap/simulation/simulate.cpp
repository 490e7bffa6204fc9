#include "taktmap/simulation/simulate.hpp"

#include "taktmap/model/validation.hpp"
#include "taktmap/simulation/engine/engine.hpp"

namespace taktmap::simulation {

Observation simulate(const Model& model, const Deployment& deployment, const Scenario& scenario,
                     Trace* trace, std::uint64_t max_steps) {
  taktmap::validate(model);
  taktmap::validate(model, deployment);
  validate(model, deployment, scenario);
  const Layout layout(model, deployment);
  return Engine(layout).run(scenario, {.max_steps = max_steps, .trace = trace});
}

}  // namespace taktmap::simulation
