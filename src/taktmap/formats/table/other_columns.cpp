#include "taktmap/formats/table/other_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_set>

#include "taktmap/formats/table/task_kinds.hpp"
#include "taktmap/formats/words.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::table {
namespace {

/// Empty if the cell names no kind of task, or one that a plain row is.
std::optional<std::string> advice_on_kind(std::string_view cell) {
  if (says_not_preemptive(cell)) return fmt::format(". {}", preemption_advice);
  if (is_any_of(cell, {"isr", "irq", "interrupt"})) {
    return ". Mark interrupt routines with yes in a column 'Interrupt'";
  }
  if (is_any_of(cell, {"edf", "aperiodic", "meta-irq"})) return "";
  return std::nullopt;
}

/// A number behind a sign or word that counts, bounds or estimates: "x4", "(3)", "max. 5".
bool is_qualified_figure(std::string_view cell) {
  constexpr auto qualifiers = std::to_array<std::string_view>(
      {"x",      "\u00d7", "*",       "(",      "[",      "n=",    "n =",
       "\u2248", "\u2264", "\u2265",  "\u00b1", "\u2212", "times", "max ",
       "max.",   "up to",  "at most", "about",  "approx", "ca ",   "ca."});
  if (cell.starts_with("x86")) return false;
  return std::ranges::any_of(qualifiers, [&](std::string_view qualifier) {
    return is_word(cell.substr(0, qualifier.size()), qualifier) &&
           is_figure(cell.substr(qualifier.size()));
  });
}

}  // namespace

void leave_out(const Row& header, const Column& column, const std::vector<Row>& rows,
               std::vector<Note>& notes) {
  if (column.role == Role::unknown || column.yields) refuse_unmodelled_kinds(header, column, rows);
  bool filled = false;
  bool figures = false;
  bool counts_rows = column.index == 0;  // As pandas and R write it.
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string_view cell = rows[i].cell(column.index);
    if (!cell.empty()) {
      filled = true;
      figures = figures || rows[i].may_be_number(column.index) || is_qualified_figure(cell);
    }
    counts_rows = counts_rows && cell == std::to_string(i + (rows[0].cell(0) == "0" ? 0 : 1));
  }
  if (!filled) return;
  if (!is_legible(header.stored_as(column.index))) {
    refuse_column(header, column, header.why_illegible(column.index));
  }
  if (column.role == Role::unmodelled) {
    refuse_column(header, column,
                  "the bounds may depend on this column, and it is not read" +
                      (column.doubt.empty() ? "" : ". " + column.doubt));
  }
  if (column.role == Role::unknown && figures && !(counts_rows && column.header.empty())) {
    refuse_column(
        header, column,
        "the column has numbers, but is not a period, deadline, WCET, jitter or blocking");
  }
  notes.push_back({Note::Kind::left_out, column.label()});
}

void refuse_unmodelled_kinds(const Row& header, const Column& column,
                             const std::vector<Row>& rows) {
  for (const Row& row : rows) {
    const std::string_view cell = row.cell(column.index);
    if (cell.empty()) continue;
    const auto advice = advice_on_kind(cell);
    if (!advice) continue;
    refuse_column(header, column,
                  fmt::format("row {} has {}, and this column is not read as the kind of task{}",
                              row.number, quote(cell), *advice));
  }
}

void refuse_references(const Row& header, const Column& column, const Column& names,
                       const std::vector<Row>& rows) {
  std::unordered_set<std::string_view> tasks;
  for (const Row& row : rows) {
    if (row.cell(names.index) == row.cell(column.index)) return;
    tasks.insert(row.cell(names.index));
  }
  for (const Row& row : rows) {
    const std::string_view cell = row.cell(column.index);
    if (cell.empty() || !tasks.contains(cell)) continue;
    refuse_column(header, column,
                  fmt::format("row {} names the task {}, and this column is not read. If that "
                              "task's end triggers the row's, call the column 'After'",
                              row.number, quote(cell)));
  }
}

void refuse_column(const Row& header, const Column& column, std::string_view cause) {
  // A letter would be taken for the header of another column, if there is such a one.
  const std::string letter = column_letter(column.index);
  const bool clashes = std::ranges::any_of(
      header.cells, [&](const std::string& cell) { return is_word(cell, letter); });
  header.fail(column.index, fmt::format("{}: {}. To leave it out, give --ignore-column {}",
                                        column.header.empty() ? "no header" : quote(column.header),
                                        cause, clashes ? quote(column.header) : letter));
}

}  // namespace taktmap::table
