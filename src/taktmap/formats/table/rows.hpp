#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "taktmap/model/errors.hpp"

namespace taktmap::table {

inline constexpr std::size_t max_columns = 1'024;  ///< Blank cells may go on beyond them.
inline constexpr std::size_t max_cell_bytes = 100'000;
inline constexpr std::size_t max_cells = 4'000'000;

/// A row that is not blank.
struct Row {
  std::size_t number = 0;  ///< As a spreadsheet counts them.
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< Trimmed, and without the blank ones at the end.
  std::size_t width = 0;           ///< With those.
  bool ended = true;               ///< A line end follows it.

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;
};

/// "A" for 0, "AA" for 26.
std::string column_letter(std::size_t column);

/// Splits text as RFC 4180 does, with any delimiter and any kind of line end.
class RowReader {
 public:
  RowReader(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// Empty at the end. Throws InputError for broken quotes and past the limits.
  std::optional<Row> next();
  [[nodiscard]] char delimiter() const { return delimiter_; }

 private:
  Row take_row();
  std::string take_cell(const Row& row);
  std::string take_quoted(const Row& row);
  void skip_spaces();

  std::string_view rest_;
  char delimiter_;
  std::size_t number_ = 1;
  std::size_t line_ = 1;
  std::size_t cells_ = 0;
};

}  // namespace taktmap::table
