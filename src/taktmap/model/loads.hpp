#pragma once

#include <vector>

#include "taktmap/model/triggers.hpp"

namespace taktmap {

/// Turns the time of one job into a share of a resource. A period alone would understate that for
/// a join of `any`, and for what comes after one.
class Loads {
 public:
  /// The model must outlive it.
  explicit Loads(const Model& model) : model_(model), rates_(arrival_rates(model)) {}

  [[nodiscard]] double of(TaskId id, Duration cost) const {
    const Task& task = model_.tasks[id];
    return task.triggered() ? rates_[id] * static_cast<double>(cost.ns())
                            : task.arrivals().load(cost);
  }

 private:
  const Model& model_;
  std::vector<double> rates_;
};

}  // namespace taktmap
