#pragma once

#include <vector>

#include "taktmap/formats/table/sheet.hpp"

namespace taktmap::table {

/// One task for each row of the sheet, still to be validated.
std::vector<Task> read_tasks(const Sheet& sheet, const Platform& platform,
                             const TableOptions& options, std::vector<Note>& notes);

/// The number in a cell such as "3" or "3.0". Throws InputError for any other, or one out of range.
std::int64_t whole_number_in(std::string_view cell, std::int64_t least = -INT64_MAX,
                             std::int64_t most = INT64_MAX);

/// `read(cell)`, with the row and column put before any error. Refuses a cell that is not legible.
template <typename Read>
auto read_cell(const Row& row, const Column& column, Read read) {
  try {
    if (!is_legible(row.stored_as(column.index))) throw InputError(row.why_illegible(column.index));
    return read(row.cell(column.index));
  } catch (const InputError& error) {
    row.fail(column.index, column.header + ": " + error.cause());
  }
}

}  // namespace taktmap::table
