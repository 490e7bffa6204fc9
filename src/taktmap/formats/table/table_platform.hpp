#pragma once

#include <vector>

#include "taktmap/formats/import/imported.hpp"
#include "taktmap/formats/import/table_options.hpp"

namespace taktmap::table {

/// The valid platform that the options or their file describe. Throws InputError if there is none.
Platform platform_for(const TableOptions& options, std::vector<Note>& notes);

}  // namespace taktmap::table
