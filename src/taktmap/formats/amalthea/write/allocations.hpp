#pragma once

#include <vector>

#include "taktmap/formats/amalthea/origin.hpp"
#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap::amalthea {

struct Allocated {
  std::vector<Input> inputs;
  /// If no requirement depends on the order of the interrupt routines, they keep their priorities.
  bool orders_routines = false;
  std::size_t tasks =
      0;  ///< The model's further tasks are relays, which the documents do not have.
};

/// The inputs with each task's scheduler, affinity and priority set to those of `deployment`. A
/// unit that has no scheduler gets one. `model` must be what was read from them.
Allocated with_allocations(const Origin& origin, const Model& model, const Deployment& deployment);

}  // namespace taktmap::amalthea
