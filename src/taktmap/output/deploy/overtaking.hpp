#pragma once

#include <vector>

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap::deploy {

/// A stage on another thread of the core of a stage before it, and not below that one. It can start
/// while the earlier one is still in the call that sends the trigger.
struct Overtaking {
  TaskId earlier = 0;
  TaskId later = 0;
};

/// One for each stage that can overtake, in the model's order.
std::vector<Overtaking> overtakings(const Model& model, const Deployment& deployment);

}  // namespace taktmap::deploy
