#pragma once

#include "taktmap/formats/import/imported.hpp"

namespace taktmap {

/// For the paper's analysis, which limits no other metric: replaces the limits on reaction time and
/// data age that an Amalthea file has led to by a `max_latency` that implies them, with a note.
void limit_only_latencies(Imported& input);

}  // namespace taktmap
