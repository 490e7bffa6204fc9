#pragma once

#include <optional>

#include "taktmap/formats/amalthea/read/hardware.hpp"

// The worst case of the items that state a cost. Empty if one of their values has no upper bound.
namespace taktmap::amalthea {

/// An entry for a unit's definition goes before the default.
std::optional<Cost> cost_of_ticks(const Scope& scope, const Hardware& hardware, Node ticks);

/// The sum of the needs, each divided by the definition's least feature of its category.
std::optional<Cost> cost_of_needs(const Scope& scope, const Hardware& hardware, Node needs);

}  // namespace taktmap::amalthea
