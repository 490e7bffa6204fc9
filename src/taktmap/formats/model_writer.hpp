#pragma once

#include <string>

#include "taktmap/model/model.hpp"

namespace taktmap {

/// A valid model as YAML that is tidy enough to edit. Reading it gives an equal model, provided
/// that the core types are listed in the order in which the cores first use them.
std::string model_yaml(const Model& model);

}  // namespace taktmap
