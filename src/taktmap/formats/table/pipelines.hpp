#pragma once

#include <vector>

#include "taktmap/formats/table/sheet.hpp"
#include "taktmap/model/model.hpp"

// The columns that say which tasks trigger each other, and which share a thread.
namespace taktmap::table {

/// Takes their roles from the columns that mean something only in a table with triggers, if this is
/// none.
void choose_pipeline_columns(std::vector<Column>& columns, const std::vector<Row>& rows);

/// Whether a cell of the column for `after` makes its task a triggered one.
bool names_sources(std::string_view cell);

/// Sets `after`, `join`, `every`, the derived periods and the executors, still to be validated. The
/// tasks have the periods that their rows state, or else none.
void read_pipelines(const Sheet& sheet, Model& model);

/// For a valid model. Fails for a triggered task whose row states another period than it has.
void check_stated_periods(const Sheet& sheet, const Model& model, const std::vector<Task>& stated);

}  // namespace taktmap::table
