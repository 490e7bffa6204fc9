#pragma once

#include <optional>
#include <vector>

#include "taktmap/formats/table/sheet.hpp"

namespace taktmap::table {

/// The valid deployment in the columns for core, priority and offload. If they are there and give
/// none, a note says why.
std::optional<Deployment> read_mapping(const Sheet& sheet, const Model& model,
                                       const TableOptions& options, std::vector<Note>& notes);

}  // namespace taktmap::table
