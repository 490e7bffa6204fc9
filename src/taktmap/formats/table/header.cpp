#include "taktmap/formats/table/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <tuple>
#include <utility>

#include "taktmap/formats/table/header_words.hpp"
#include "taktmap/formats/words.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::table {
namespace {

constexpr std::size_t most_titles = 100;
constexpr std::size_t header_search_bytes = 200'000;

Role general(Role role) {
  if (role == Role::rate) return Role::period;
  return role == Role::id ? Role::name : role;
}

std::vector<Column> columns_of(const Row& row, const Platform& platform) {
  std::vector<Column> columns;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    columns.push_back(column_for(i, row.cells[i], platform));
  }
  return columns;
}

/// Looks for the header with each delimiter in turn, and keeps the best reason for finding none.
class HeaderSearch {
 public:
  void try_with(RowReader reader) {
    std::size_t bytes = 0;
    for (std::size_t titles = 0; titles <= most_titles; ++titles) {
      std::optional<Row> row = reader.next();
      if (!row || (found_ && row->line >= found_->row.line)) return;
      for (const std::string& cell : row->cells) bytes += cell.size() + 1;
      if (bytes > header_search_bytes) return;
      const std::vector<Column> columns = columns_of(*row, {});
      const bool has_name = find_column(columns, Role::name) != nullptr;
      if (has_name && find_column(columns, Role::period) != nullptr) {
        found_ = {*std::move(row), titles, reader};
        return;
      }
      const auto known = std::ranges::count_if(columns, is_read, &Column::role);
      if (row->cells.size() > 1 && known > most_known_) {
        most_known_ = known;
        nearest_ = row;
        lack_ = has_name ? "the period: call one 'Period (ms)'" : "the name: call one 'Task'";
      }
    }
  }

  Header result(std::string_view text) {
    std::optional<InputError> broken;
    for (const char delimiter : {'\t', ';', ','}) {
      try {
        try_with(RowReader(text, delimiter));
      } catch (const InputError& error) {
        broken = error;  // With the wrong delimiter, sound quotes look broken.
      }
    }
    if (found_) return *found_;
    if (nearest_) nearest_->fail(fmt::format("no column of this header has {}", lack_));
    if (broken) throw InputError(*broken);
    throw InputError(
        "no header was found: a row such as 'Task, Period (ms), WCET (ms)' is needed above the "
        "tasks, with commas, semicolons or tabs between its cells");
  }

 private:
  std::optional<Header> found_;
  std::optional<Row> nearest_;
  std::ptrdiff_t most_known_ = 0;
  std::string_view lack_;
};

/// Removes the columns that the user named, by header or else by letter.
void drop_ignored(std::vector<Column>& columns, const Row& header, const TableOptions& options,
                  std::vector<Note>& notes) {
  std::vector<bool> ignored(columns.size());
  for (const std::string& name : options.ignored_columns) {
    const std::string key = HeaderWords(name).key();
    const auto mark = [&](const auto& matches) {
      bool any = false;
      for (const Column& column : columns) {
        if (matches(column)) any = ignored[column.index] = true;
      }
      return any;
    };
    if (!mark([&](const Column& each) { return HeaderWords(each.header).key() == key; }) &&
        !mark([&](const Column& each) { return column_letter(each.index) == name; })) {
      const std::vector<std::string_view> known(header.cells.begin(), header.cells.end());
      header.fail("--ignore-column: " + unknown("column", name, known));
    }
  }
  for (const Column& column : columns) {
    if (!ignored[column.index]) continue;
    notes.push_back({Note::Kind::left_out, column.label() + ", as asked"});
  }
  std::erase_if(columns, [&](const Column& column) { return ignored[column.index]; });
}

[[noreturn]] void refuse_column(const Row& header, const Column& column, std::string_view cause) {
  // A letter would be taken for the header of another column, if there is such a one.
  const std::string letter = column_letter(column.index);
  const bool clashes = std::ranges::any_of(
      header.cells, [&](const std::string& cell) { return is_word(cell, letter); });
  header.fail(column.index, fmt::format("{}: {}. To leave it out, give --ignore-column {}",
                                        column.header.empty() ? "no header" : quote(column.header),
                                        cause, clashes ? quote(column.header) : letter));
}

/// Whether a cell says that its row is no preemptive task under fixed priorities.
bool is_unmodelled_kind(std::string_view cell) {
  constexpr auto kinds =
      std::to_array<std::string_view>({"isr", "irq", "interrupt", "cooperative", "non-preemptive",
                                       "nonpreemptive", "non-preemptible", "edf", "aperiodic"});
  return std::ranges::any_of(kinds, [&](std::string_view kind) { return is_word(cell, kind); });
}

/// Notes a column that is not read, unless a bound may depend on it.
void leave_out(const Row& header, const Column& column, const std::vector<Row>& rows,
               std::vector<Note>& notes) {
  bool filled = false;
  bool figures = false;
  bool counts_rows = column.index == 0;  // As pandas and R write it.
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string_view cell = rows[i].cell(column.index);
    if (column.role == Role::unknown && is_unmodelled_kind(cell)) {
      refuse_column(
          header, column,
          fmt::format("row {} has {}, and each row is read as a periodic, preemptive task",
                      rows[i].number, quote(cell)));
    }
    filled = filled || !cell.empty();
    figures = figures || is_figure(cell);
    counts_rows = counts_rows && cell == std::to_string(i + (rows[0].cell(0) == "0" ? 0 : 1));
  }
  if (!filled) return;
  if (column.role == Role::unmodelled) {
    refuse_column(header, column, "the bounds may depend on this column, and it is not read");
  }
  if (column.role == Role::unknown && figures && !(counts_rows && column.header.empty())) {
    refuse_column(
        header, column,
        "the column has numbers, but is not a period, deadline, WCET, jitter or blocking");
  }
  notes.push_back({Note::Kind::left_out, column.label()});
}

void require_distinct(const Row& header, const std::vector<Column>& columns) {
  using Meaning = std::tuple<Role, std::optional<CoreTypeId>, std::optional<AcceleratorId>>;
  std::map<Meaning, const Column*> seen;
  for (const Column& column : columns) {
    if (!column.doubt.empty()) refuse_column(header, column, column.doubt);
    const auto [first, is_new] =
        seen.emplace(Meaning{general(column.role), column.type, column.accelerator}, &column);
    if (!is_new) refuse_column(header, column, "it says the same as " + first->second->label());
  }
}

}  // namespace

Header find_header(std::string_view text) { return HeaderSearch().result(text); }

void extend_header(Row& header, const Row& second) {
  header.cells.resize(std::max(header.cells.size(), second.cells.size()));
  std::string above;
  for (std::size_t i = 0; i < second.cells.size(); ++i) {
    if (!header.cells[i].empty()) above = header.cells[i];
    if (second.cells[i].empty()) continue;
    header.cells[i] = trim(fmt::format("{} {}", above, second.cells[i]));
  }
}

std::vector<Column> choose_columns(const Row& header, const std::vector<Row>& rows,
                                   const Platform& platform, const TableOptions& options,
                                   std::vector<Note>& notes) {
  std::vector<Column> columns = columns_of(header, platform);
  for (const Row& row : rows) {
    while (columns.size() < row.cells.size()) columns.push_back({.index = columns.size()});
  }
  drop_ignored(columns, header, options, notes);
  bool named = std::ranges::count(columns, Role::name, &Column::role) > 0;
  for (Column& column : columns) {
    if (column.role == Role::id && std::exchange(named, true)) column.role = Role::remark;
    if (!is_read(column.role)) leave_out(header, column, rows, notes);
  }
  std::erase_if(columns, [](const Column& column) { return !is_read(column.role); });
  require_distinct(header, columns);
  for (const auto& [role, word] : {Keyword<Role>{Role::name, "Task"},
                                   {Role::period, "Period (ms)"},
                                   {Role::wcet, "WCET (ms)"}}) {
    if (find_column(columns, role) != nullptr) continue;
    header.fail(fmt::format("the header needs a column such as '{}'", word));
  }
  return columns;
}

const Column* find_column(const std::vector<Column>& columns, Role role) {
  const auto found =
      std::ranges::find(columns, role, [](const auto& c) { return general(c.role); });
  return found == columns.end() ? nullptr : &*found;
}

}  // namespace taktmap::table
