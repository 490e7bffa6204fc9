#include "taktmap/milp/formulation/encoding.hpp"

#include "taktmap/milp/formulation/frame.hpp"

namespace taktmap::milp {

Encoding encode(const Model& model, Objective objective, Formulation formulation,
                Resolution resolution, const std::function<void()>& pulse) {
  Frame frame(model, resolution, pulse);
  (formulation == Formulation::paper ? add_paper_constraints : add_strong_constraints)(frame);
  add_requirements(frame);
  add_objective(frame, objective);
  frame.program.on_growth = nullptr;
  return {std::move(frame.program), std::move(frame.decisions), frame.ruler};
}

}  // namespace taktmap::milp
