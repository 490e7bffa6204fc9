#include "taktmap/formats/table/rows.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/formats/decoding.hpp"
#include "taktmap/formats/words.hpp"

namespace taktmap::table {

void Row::fail(std::string_view cause) const {
  throw InputError({.line = line}, fmt::format("row {}: {}", number, cause));
}

void Row::fail(std::size_t column, std::string_view cause) const {
  throw InputError({.line = line, .column = column + 1},
                   fmt::format("row {}, column {}: {}", number, column_letter(column), cause));
}

std::string column_letter(std::size_t column) {
  return (column < 26 ? "" : column_letter(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

std::optional<Row> RowReader::next() {
  while (!rest_.empty()) {
    if (Row row = take_row(); !row.cells.empty()) return row;
  }
  return std::nullopt;
}

Row RowReader::take_row() {
  Row row{.number = number_++, .line = line_};
  while (true) {
    if (std::string cell = take_cell(row); !cell.empty()) {
      if (row.width >= max_columns) {
        row.fail(fmt::format("it has more columns than the limit of {}", max_columns));
      }
      if (cell.size() > max_cell_bytes) {
        row.fail(row.width, fmt::format("it is longer than the limit of {} bytes", max_cell_bytes));
      }
      row.cells.resize(row.width);
      row.cells.push_back(std::move(cell));
    }
    ++row.width;
    if (!rest_.starts_with(delimiter_)) break;
    rest_.remove_prefix(1);
  }
  cells_ += row.cells.size();
  if (cells_ > max_cells) {
    row.fail(fmt::format("the table has more cells than the limit of {}", max_cells));
  }
  row.ended = !rest_.empty();
  if (row.ended) rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
  ++line_;
  return row;
}

void RowReader::skip_spaces() {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
}

std::string RowReader::take_cell(const Row& row) {
  const auto ends_cell = [&](char c) { return c == delimiter_ || c == '\n' || c == '\r'; };
  skip_spaces();
  if (!rest_.starts_with('"')) {
    const std::string_view cell(rest_.begin(), std::ranges::find_if(rest_, ends_cell));
    rest_.remove_prefix(cell.size());
    return std::string(trim(cell));
  }
  const std::string cell = take_quoted(row);
  skip_spaces();
  if (!rest_.empty() && !ends_cell(rest_.front())) {
    row.fail(row.width, "text follows the closing quote; inside quotes, write a quote twice");
  }
  return std::string(trim(cell));
}

std::string RowReader::take_quoted(const Row& row) {
  std::string cell;
  while (true) {
    const std::size_t close = rest_.find('"', 1);
    if (close == std::string_view::npos) row.fail(row.width, "the quote is never closed");
    cell += rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    if (!rest_.starts_with('"')) break;
    cell += '"';
  }
  line_ += position_after(cell).line - 1;
  return cell;
}

}  // namespace taktmap::table
