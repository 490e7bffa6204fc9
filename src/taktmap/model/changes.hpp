#pragma once

#include <vector>

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap {

/// How one task's assignment differs between two deployments.
struct Change {
  TaskId task = 0;
  bool core = false;
  bool places = false;
  /// Its rank differs among the tasks that share its core, or a fixed-priority accelerator, in
  /// both deployments. Priorities that are only numbered differently are no change.
  bool order = false;

  friend bool operator==(const Change&, const Change&) = default;
};

/// One entry for each task that differs, in the model's order. Both deployments must be valid.
std::vector<Change> changes_between(const Model& model, const Deployment& before,
                                    const Deployment& after);

}  // namespace taktmap
