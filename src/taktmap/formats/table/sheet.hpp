#pragma once

#include <string_view>
#include <vector>

#include "taktmap/formats/import/imported.hpp"
#include "taktmap/formats/table/columns.hpp"
#include "taktmap/formats/table/rows.hpp"

namespace taktmap::table {

/// The part of a table that holds tasks.
struct Sheet {
  char delimiter = ',';
  Row header;
  std::vector<Column> columns;  ///< Those that are read. No two say the same.
  std::vector<Row> tasks;

  /// Null if there is none. A rate is found as the period, and an id as the name.
  [[nodiscard]] const Column* find(Role role) const;
};

/// Finds the delimiter, the header and the tasks, and notes all else. Throws InputError for a row
/// or column that may matter and cannot be read.
Sheet read_sheet(std::string_view text, const Platform& platform, const TableOptions& options,
                 std::vector<Note>& notes);

/// Whether the cell is empty or says so, as a dash does.
bool is_blank(std::string_view cell);

}  // namespace taktmap::table
