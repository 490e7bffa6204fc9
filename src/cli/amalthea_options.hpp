#pragma once

#include <vector>

#include "cli/options.hpp"

namespace taktmap::cli {

/// How an Amalthea model is read. They store into `arguments.import`.
std::vector<Option> amalthea_options();

}  // namespace taktmap::cli
