#pragma once

#include <vector>

#include "taktmap/model/model.hpp"

namespace taktmap {

/// The tasks in an order that interrupts and every `above` allow, the highest first, and otherwise
/// as close to `wish` as they can be. Those that a cycle of `above` leaves no place are left out.
/// An executor goes where its first callback does: the places of the others mean nothing.
std::vector<TaskId> in_required_order(const Model& model, const std::vector<TaskId>& wish);

}  // namespace taktmap
