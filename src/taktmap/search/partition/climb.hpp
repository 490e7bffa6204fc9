#pragma once

#include <vector>

#include "taktmap/search/partition/market.hpp"

namespace taktmap::search {

/// Adds, drops or replaces the one piece that the pair costs promise most for. False if none
/// promises anything. Pieces that are tied to others stay as they are.
bool climb(const Market& market, std::vector<PieceId>& set);

}  // namespace taktmap::search
