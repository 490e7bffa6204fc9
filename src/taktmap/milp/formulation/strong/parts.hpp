#pragma once

#include "taktmap/milp/formulation/frame.hpp"

namespace taktmap::milp::strong {

/// Work from above, on a core or an accelerator.
struct Rival {
  TaskId task = 0;
  Expression cost;              ///< Of one job; 0 unless it is in the way.
  double most = 0;              ///< The largest value of `cost`.
  std::int64_t least_jobs = 1;  ///< How many jobs count at least, whenever it is in the way.
};

/// What must fit into one of a task's checkpoints.
struct Demand {
  std::string label;
  TaskId task = 0;
  Expression own;
  Duration least_own;
  std::vector<Rival> rivals;
};

/// Makes `total` at least the demand at a checkpoint that holds it.
void fit(Frame& frame, const Checkpoints& checkpoints, const Demand& demand,
         const Expression& total);

/// Defines `outranks`, and keeps it and `preempts` free of circles.
void order_priorities(Frame& frame);

/// Of the deployments that differ only by an exchange of like cores, keeps one.
void break_symmetry(Frame& frame);

/// S of each task.
std::vector<Expression> suspensions(Frame& frame);

}  // namespace taktmap::milp::strong
