#pragma once

#include <string>
#include <vector>

#include "taktmap/model/model.hpp"

namespace taktmap {

/// The plain reasons, a sentence each, why no deployment of a valid model can meet its
/// requirements. It takes no search, so finding none proves nothing.
std::vector<std::string> obstacles(const Model& model);

}  // namespace taktmap
