#pragma once

#include <optional>
#include <vector>

#include "taktmap/search/enumeration/catalogue.hpp"

namespace taktmap::search {

/// Every set that one core can hold within the goal, and that adds at most `room` to the floors.
/// Empty if they are too many. `empty` has no decisions.
std::optional<std::vector<CoreSet>> core_sets(const Catalogue& catalogue, const Layout& empty,
                                              const Goal& goal, double room, Meter& meter);

}  // namespace taktmap::search
