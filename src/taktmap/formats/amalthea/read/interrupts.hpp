#pragma once

#include "taktmap/formats/amalthea/read/software.hpp"

namespace taktmap::amalthea {

/// How many tasks of the model stand for the routine.
std::size_t copies_of_routine(const Scope& scope, const Hardware& hardware,
                              const Scheduling& scheduling, Node routine);

/// Adds an interrupt routine to the tasks. One that may interrupt several cores is added once for
/// each, since nothing says which of them it will hit.
void add_routine(Reading& reading, const Hardware& hardware, const Scheduling& scheduling,
                 Task routine, TaskSource source, Software& software);

/// Once all are added: gives the routines deadlines where they lack one, names that no task has,
/// and the places among the tasks that an export has recorded.
void finish_routines(Reading& reading, const Requirements& requirements, Software& software);

}  // namespace taktmap::amalthea
