#pragma once

#include <string>

#include "taktmap/formats/import/imported.hpp"
#include "taktmap/report/style.hpp"

// The account of reading another tool's file, for a terminal.
namespace taktmap::cli {

/// Every note, under a heading for each kind. Empty if there are none.
std::string account_text(const std::vector<Note>& notes, Style style);

/// The first few of what was assumed, left out or found at fault, a line each.
std::string brief_account_text(const std::vector<Note>& notes, Style style);

/// The tasks of a model that cannot be used as it stands, as far as they are known.
std::string partial_tasks_text(const Imported& imported, Style style);

}  // namespace taktmap::cli
