#include "taktmap/model/model.hpp"

namespace taktmap {

Model with_policy(Model model, Policy policy) {
  for (Accelerator& accelerator : model.platform.accelerators) accelerator.policy = policy;
  return model;
}

Model with_scaled_costs(Model model, Scale scale) {
  if (scale.numerator <= 0 || scale.denominator <= 0) {
    throw InputError("the scale of the costs must be above 0");
  }
  const auto scaled = [&](Duration cost) {
    return Duration::checked((Wide{cost.ns()} * scale.numerator + scale.denominator - 1) /
                             scale.denominator);
  };
  const auto scale_each = [&](CostByType& costs) {
    for (auto& cost : costs) {
      if (cost) cost = scaled(*cost);
    }
  };
  for (Task& task : model.tasks) {
    for (Segment& segment : task.segments) {
      scale_each(segment.wcet);
      for (Offload& offload : segment.offloads) {
        offload.wcet = scaled(offload.wcet);
        scale_each(offload.pre);
        scale_each(offload.post);
      }
    }
  }
  return model;
}

}  // namespace taktmap
