#pragma once

#include "taktmap/analysis/objective.hpp"
#include "taktmap/milp/formulation/decisions.hpp"
#include "taktmap/milp/formulation/ruler.hpp"
#include "taktmap/milp/milp.hpp"
#include "taktmap/milp/program/program.hpp"

namespace taktmap::milp {

/// A model as a program, with what it takes to read a solution.
struct Encoding {
  Program program;
  Decisions decisions;
  Ruler ruler;
};

/// The model must be valid. Throws InputError if the checkpoint analysis does not cover it, or if
/// it is too large. `pulse` is called every few milliseconds, and may throw to give up.
Encoding encode(const Model& model, Objective objective, Formulation formulation,
                Resolution resolution, const std::function<void()>& pulse = {});

}  // namespace taktmap::milp
