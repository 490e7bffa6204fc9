#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "taktmap/formats/import/imported.hpp"
#include "taktmap/formats/table/columns.hpp"
#include "taktmap/formats/table/rows.hpp"

namespace taktmap::table {

/// The row that names the columns.
struct Header {
  Row row;
  std::size_t titles = 0;  ///< How many rows with text are above it.
  RowReader below;
};

/// The first row that, split at commas, semicolons or tabs, has a name and a period. Throws
/// InputError if there is none.
Header find_header(std::string_view text);

/// Joins a second row of units or core types to the header. A blank cell above text continues the
/// cell to its left, as merged cells are saved.
void extend_header(Row& header, const Row& second);

/// The columns to read. Notes the others, or throws InputError if they may matter.
std::vector<Column> choose_columns(const Row& header, const std::vector<Row>& rows,
                                   const Platform& platform, const TableOptions& options,
                                   std::vector<Note>& notes);

/// Null if there is none. A rate is found as the period, and an id as the name.
const Column* find_column(const std::vector<Column>& columns, Role role);

}  // namespace taktmap::table
