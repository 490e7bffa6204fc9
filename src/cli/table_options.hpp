#pragma once

#include <vector>

#include "cli/options.hpp"

namespace taktmap::cli {

/// What a task table does not say itself. They store into `arguments.import.table`.
std::vector<Option> table_options();

}  // namespace taktmap::cli
