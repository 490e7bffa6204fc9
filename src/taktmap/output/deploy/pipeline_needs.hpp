#pragma once

#include <string>
#include <vector>

#include "taktmap/model/model.hpp"

namespace taktmap::deploy {

/// What triggers, joins, best cases and executors ask of the real system.
std::vector<std::string> pipeline_needs(const Model& model);

}  // namespace taktmap::deploy
