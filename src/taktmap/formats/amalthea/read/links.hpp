#pragma once

#include "taktmap/formats/amalthea/read/software.hpp"

namespace taktmap::amalthea {

/// Once every task has its id: sets `after`, `join` and `every`, and adds the relays that they
/// need.
void link_tasks(Reading& reading, const Hardware& hardware, Software& software);

/// The tasks from the periodic one that `id` follows to `id` itself, relays among them.
std::vector<TaskId> path_to(const Software& software, TaskId id);

}  // namespace taktmap::amalthea
