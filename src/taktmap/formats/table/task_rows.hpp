#pragma once

#include <vector>

#include "taktmap/formats/table/sheet.hpp"

namespace taktmap::table {

/// One task for each row of the sheet, still to be validated.
std::vector<Task> read_tasks(const Sheet& sheet, const Platform& platform,
                             const TableOptions& options, std::vector<Note>& notes);

/// The core with this name or Linux CPU number. Throws InputError, with a suggestion.
CoreId core_called(std::string_view text, const Platform& platform);

/// `read(cell)`, with the row and column put before any error.
template <typename Read>
auto read_cell(const Row& row, const Column& column, Read read) {
  try {
    return read(row.cell(column.index));
  } catch (const InputError& error) {
    row.fail(column.index, column.header + ": " + error.cause());
  }
}

}  // namespace taktmap::table
