#include "taktmap/formats/table/pipelines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "taktmap/formats/numbers.hpp"
#include "taktmap/formats/table/header.hpp"
#include "taktmap/formats/table/header_words.hpp"
#include "taktmap/formats/table/task_rows.hpp"
#include "taktmap/formats/words.hpp"
#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/limits.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap::table {
namespace {

/// The tasks by name, as canonical text.
using TaskIds = std::map<std::string, TaskId>;

std::vector<std::string_view> pieces_of(std::string_view list, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (!list.empty()) {
    const std::string_view piece = list.substr(0, list.find_first_of(separators));
    if (!trim(piece).empty()) pieces.push_back(trim(piece));
    list.remove_prefix(std::min(piece.size() + 1, list.size()));
  }
  return pieces;
}

/// A name may hold a separator itself, so the fewest that leave only names of tasks count.
std::vector<std::string_view> source_names(std::string_view cell, const TaskIds& ids) {
  const auto is_task = [&](std::string_view name) { return ids.contains(canonical(name)); };
  if (is_task(cell)) return {cell};
  if (cell.starts_with('[') && cell.ends_with(']')) cell = cell.substr(1, cell.size() - 2);
  for (const std::string_view separators : {";\r\n", ",;|\r\n", ",;|\r\n+&", ",;|\r\n+& "}) {
    std::vector<std::string_view> names = pieces_of(cell, separators);
    if (std::ranges::all_of(names, is_task)) return names;
  }
  return pieces_of(cell, ",;|\r\n");
}

std::vector<TaskId> sources_in(std::string_view cell, const TaskIds& ids, const Model& model) {
  if (!names_sources(cell) && !ids.contains(canonical(cell))) return {};
  std::vector<TaskId> sources;
  for (const std::string_view name : source_names(cell, ids)) {
    const auto found = ids.find(canonical(name));
    if (found == ids.end()) {
      std::vector<std::string_view> known;
      for (const Task& task : model.tasks) known.emplace_back(task.name);
      throw InputError(unknown("task", name, known));
    }
    sources.push_back(found->second);
  }
  return sources;
}

std::optional<Join> join_in(std::string_view cell) {
  if (is_blank(cell)) return std::nullopt;
  if (is_word(cell, "or")) return Join::any;
  return is_word(cell, "and") ? Join::all : parse_keyword("join", cell, join_keywords);
}

std::int64_t every_in(std::string_view cell) {
  return is_blank(cell) ? 1 : whole_number_in(cell, 1, std::int64_t{limits::every});
}

bool states(const Sheet& sheet, TaskId id, Role role) {
  const Column* column = sheet.find(role);
  return column != nullptr && !is_blank(sheet.tasks[id].cell(column->index));
}

void read_triggers(const Sheet& sheet, const Column& after, Model& model) {
  TaskIds ids;
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    if (model.tasks[id].name.empty())
      sheet.tasks[id].fail(sheet.find(Role::name)->index, "the name is missing");
    ids.emplace(canonical(model.tasks[id].name), id);
  }
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const Row& row = sheet.tasks[id];
    Task& task = model.tasks[id];
    task.after = read_cell(row, after, [&](auto cell) { return sources_in(cell, ids, model); });
    if (const Column* column = sheet.find(Role::join)) task.join = read_cell(row, *column, join_in);
    if (const Column* column = sheet.find(Role::every))
      task.every = read_cell(row, *column, every_in);
    if (!task.triggered() && !states(sheet, id, Role::period)) {
      row.fail(sheet.find(Role::period)->index,
               fmt::format("the task has neither a period nor a source in {}. If the row is no "
                           "task, start it with '# '",
                           after.label()));
    }
    if (task.after.size() > 1 && !task.join) {
      row.fail(after.index, after.header +
                                ": with several sources it needs a cell in a column 'Join': any, "
                                "for a job at each of their ends, or all, to wait for all of them");
    }
  }
}

/// A slip in a name would split a thread in two, so names that look alike are refused.
void read_executors(const Sheet& sheet, const Column& column, Model& model) {
  std::map<std::string, std::size_t> ids;
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    read_cell(sheet.tasks[task], column, [&](std::string_view name) {
      if (is_blank(name)) return;
      const auto [entry, is_new] =
          ids.emplace(HeaderWords(canonical(name)).key(), model.executors.size());
      if (is_new) model.executors.push_back({std::string(name)});
      Executor& executor = model.executors[entry->second];
      if (canonical(executor.name) != canonical(name)) {
        throw InputError(fmt::format("{} looks like {}: spell them alike, or clearly apart",
                                     quote(name), quote(executor.name)));
      }
      executor.tasks.push_back(task);
    });
  }
}

/// Under a header such as "Triggered by", the cells may as well name sensors or kinds of task.
bool lists_tasks(const Column& column, const Column& names, const std::vector<Row>& rows) {
  TaskIds ids;
  for (const Row& row : rows) ids.emplace(canonical(row.cell(names.index)), ids.size());
  return std::ranges::any_of(rows, [&](const Row& row) {
    const std::string_view cell = row.cell(column.index);
    return cell != row.cell(names.index) &&
           std::ranges::any_of(source_names(cell, ids),
                               [&](auto name) { return ids.contains(canonical(name)); });
  });
}

}  // namespace

void choose_pipeline_columns(std::vector<Column>& columns, const std::vector<Row>& rows) {
  const Column* names = find_column(columns, Role::name);
  const bool has_plain = std::ranges::any_of(
      columns, [](const Column& column) { return column.role == Role::after && !column.yields; });
  for (Column& column : columns) {
    if (column.role != Role::after || !column.yields) continue;
    if (has_plain || names == nullptr || !lists_tasks(column, *names, rows))
      column.role = Role::unknown;
  }
  if (find_column(columns, Role::after) != nullptr) return;
  for (Column& column : columns) {
    if (column.role == Role::join || column.role == Role::every) column.role = Role::unknown;
    // Without triggers no bound depends on it, and the paper's analysis would refuse it.
    if (column.role == Role::bcet) column.role = Role::remark;
  }
}

bool names_sources(std::string_view cell) {
  return !is_blank(cell) && !is_any_of(cell, {"timer", "periodic", "cyclic", "[]"});
}

void read_pipelines(const Sheet& sheet, Model& model) {
  if (const Column* column = sheet.find(Role::executor)) read_executors(sheet, *column, model);
  const Column* after = sheet.find(Role::after);
  if (after == nullptr) return;
  read_triggers(sheet, *after, model);
  std::vector<Duration> deadlines;
  for (const Task& task : model.tasks) deadlines.push_back(task.deadline);
  derive_periods(model);
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    if (states(sheet, id, Role::deadline)) model.tasks[id].deadline = deadlines[id];
  }
}

void check_stated_periods(const Sheet& sheet, const Model& model, const std::vector<Task>& stated) {
  // A rate such as 30 Hz has no exact period, so its multiples may be a little off.
  constexpr std::int64_t tolerance = 1'000'000;
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const Duration period = model.tasks[id].period;
    if (!states(sheet, id, Role::period) ||
        std::abs((stated[id].period - period).ns()) <= period.ns() / tolerance) {
      continue;
    }
    const Column& column = *sheet.find(Role::period);
    sheet.tasks[id].fail(
        column.index,
        fmt::format("{}: its sources give it a period of {}: leave the cell empty, or skip jobs "
                    "with a column 'Every'",
                    column.header, to_string(period)));
  }
}

}  // namespace taktmap::table
