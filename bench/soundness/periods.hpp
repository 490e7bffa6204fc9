#pragma once

#include "soundness/systems.hpp"
#include "taktmap/simulation/search/dice.hpp"

namespace taktmap::soundness {

/// Gives each task a period and deadline, most of them close to its response time.
void set_periods(System& system, simulation::Dice& dice);

}  // namespace taktmap::soundness
