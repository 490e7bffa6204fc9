#pragma once

#include <string>

#include "taktmap/formats/import/imported.hpp"

namespace taktmap {

/// Whether any note says that no guarantee can be given.
bool is_stopped(const Imported& imported);

/// The first few such notes, as one message.
std::string stops_text(const std::vector<Note>& notes);

/// `check_json`, and for another tool's file `notes` and `has_mapping` besides. It also lists the
/// tasks that were read only in part, with null for what is unknown.
std::string summary_json(const Imported& imported);

/// Every task that was read, in the form of one that was read in part.
std::vector<PartialTask> tasks_read(const Imported& imported);

}  // namespace taktmap
