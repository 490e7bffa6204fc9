#pragma once

#include "taktmap/milp/formulation/frame.hpp"

namespace taktmap::milp::paper {

/// Constraints 13 to 19, each accelerator under its own policy. Returns S of each task.
std::vector<Expression> suspensions(Frame& frame, double big_m);

}  // namespace taktmap::milp::paper
