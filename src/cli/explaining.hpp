#pragma once

#include <cstddef>

#include "cli/command.hpp"
#include "taktmap/explain/explanation.hpp"
#include "taktmap/formats/import/imported.hpp"

// What `explain` and `report` share.
namespace taktmap::cli {

/// Explains DEPLOYMENT, or else the input's own mapping, or else what the search finds. With
/// `--start` the input's own mapping is passed over, as that asks for something better.
explain::Explanation explanation_of(const Arguments& arguments, const Imported& input,
                                    std::size_t most_tasks = SIZE_MAX);

}  // namespace taktmap::cli
