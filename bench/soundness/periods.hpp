#pragma once

#include "soundness/systems.hpp"
#include "taktmap/model/random.hpp"

namespace taktmap::soundness {

/// Gives each task a period and deadline, most of them close to its response time.
void set_periods(System& system, Random& dice);

}  // namespace taktmap::soundness
