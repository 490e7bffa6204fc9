#include "taktmap/formats/table/table_mapping.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "taktmap/formats/import/ranks.hpp"
#include "taktmap/formats/table/core_names.hpp"
#include "taktmap/formats/table/other_columns.hpp"
#include "taktmap/formats/table/task_rows.hpp"
#include "taktmap/formats/words.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap::table {
namespace {

AcceleratorId accelerator_called(std::string_view text, const Platform& platform) {
  std::vector<std::string_view> names;
  for (const Accelerator& accelerator : platform.accelerators) {
    if (canonical(accelerator.name) == canonical(text)) return names.size();
    names.push_back(accelerator.name);
  }
  throw InputError(unknown("accelerator", text, names));
}

/// Nothing is offloaded that need not be, unless the row says so.
Place place_in(const Row& row, const Column* column, const Task& task, const Platform& platform) {
  if (column != nullptr && !is_blank(row.cell(column->index))) {
    return read_cell(row, *column, [&](auto cell) { return accelerator_called(cell, platform); });
  }
  const std::vector<Place> places = task.segments.front().places();
  if (places.front() && places.size() > 1) row.fail("an 'Offload' cell must name its accelerator");
  return places.front();
}

Deployment mapping_in(const Sheet& sheet, const Model& model, HighestPriority highest) {
  const std::int64_t sign = highest == HighestPriority::largest ? 1 : -1;
  const auto core = [&](std::string_view cell) {
    if (is_core_name(cell, model.platform)) return core_called(cell, model.platform);
    return core_called(number_of_core(cell).value_or(std::string(cell)), model.platform);
  };
  const auto priority = [&](std::string_view cell) { return sign * whole_number_in(cell); };
  Deployment deployment;
  for (const Row& row : sheet.tasks) {
    const Task& task = model.tasks[deployment.size()];
    deployment.push_back({read_cell(row, *sheet.find(Role::core), core),
                          read_cell(row, *sheet.find(Role::priority), priority),
                          {place_in(row, sheet.find(Role::offload), task, model.platform)}});
  }
  if (std::ranges::any_of(deployment, [](const Assignment& each) { return each.priority < 0; })) {
    renumber_priorities(deployment);
  }
  try {
    validate(model, deployment);
  } catch (const ValidationError& error) {
    if (error.path().size() < 2) throw;
    const Row& row = sheet.tasks[std::get<std::size_t>(error.path()[1])];
    for (const auto& [role, key] :
         {Keyword<Role>{Role::core, "core"}, {Role::priority, "priority"}}) {
      if (error.path().back() == Step{key}) row.fail(sheet.find(role)->index, error.cause());
    }
    row.fail(error.cause());
  }
  return deployment;
}

void note_shared_priorities(const Sheet& sheet, const Model& model, const Deployment& deployment,
                            std::vector<Note>& notes) {
  const std::vector<TaskId> leaders = thread_leaders(model);
  std::map<std::pair<CoreId, std::int64_t>, TaskId> holders;
  for (TaskId id = 0; id < deployment.size(); ++id) {
    const auto [holder, is_new] =
        holders.try_emplace({deployment[id].core, deployment[id].priority}, id);
    if (is_new || leaders[id] != id) continue;
    notes.push_back({Note::Kind::assumed,
                     fmt::format("tasks with one core and one priority, as in rows {} and {}, may "
                                 "run in either order",
                                 sheet.tasks[holder->second].number, sheet.tasks[id].number)});
    return;
  }
}

/// Zephyr counts down, and never preempts a thread whose priority is negative.
void note_negative_priorities(const Sheet& sheet, const TableOptions& options,
                              std::vector<Note>& notes) {
  const Column* column = sheet.find(Role::priority);
  if (column == nullptr || options.highest_priority == HighestPriority::largest ||
      sheet.find(Role::preemption) != nullptr) {
    return;
  }
  const auto first = std::ranges::find_if(sheet.tasks, [&](const Row& row) {
    const std::string_view cell = row.cell(column->index);
    return (cell.starts_with('-') && is_figure(cell)) || cell.starts_with("\u2212");
  });
  if (first == sheet.tasks.end()) return;
  // First, so that a short account has it too.
  notes.insert(notes.begin(),
               {Note::Kind::assumed,
                fmt::format("a task with a negative priority, as in row {}, can be preempted. In "
                            "Zephyr it is cooperative. {}",
                            first->number, preemption_advice)});
}

}  // namespace

std::optional<Deployment> read_mapping(const Sheet& sheet, const Model& model,
                                       const TableOptions& options, std::vector<Note>& notes) {
  note_negative_priorities(sheet, options, notes);
  const bool whole = sheet.find(Role::core) != nullptr && sheet.find(Role::priority) != nullptr;
  if (options.highest_priority) {
    if (!whole) sheet.header.fail("--highest-priority needs the columns 'Core' and 'Priority'");
    const auto numbered = [&](const Row& row) {
      const std::string_view cell = row.cell(sheet.find(Role::core)->index);
      return is_figure(cell) || (number_of_core(cell) && !is_core_name(cell, model.platform));
    };
    if (std::ranges::any_of(sheet.tasks, numbered)) {
      notes.push_back({Note::Kind::assumed, "a core's number is its Linux CPU number, from 0"});
    }
    Deployment deployment = mapping_in(sheet, model, *options.highest_priority);
    note_shared_priorities(sheet, model, deployment, notes);
    return deployment;
  }
  for (const Column& column : sheet.columns) {
    if (column.role < Role::core) continue;
    notes.push_back(
        {Note::Kind::left_out,
         fmt::format("{}: today's mapping needs {}{}", column.label(),
                     whole ? "--highest-priority largest or smallest" : "a core and a priority",
                     column.role == Role::core ? "; to pin tasks, call it 'Allowed cores'" : "")});
  }
  return std::nullopt;
}

}  // namespace taktmap::table
