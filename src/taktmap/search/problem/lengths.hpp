#pragma once

#include "taktmap/search/problem/problem.hpp"

namespace taktmap::search {

/// Whether it has a limit on its reaction time or its data age.
bool limits_more_than_latency(const Chain& chain);

/// Compiles the chains and the objective, for a problem that has its tasks and features.
void add_lengths_and_weights(Problem& problem);

}  // namespace taktmap::search
