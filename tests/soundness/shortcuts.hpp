#pragma once

#include "soundness/campaign.hpp"

namespace taktmap::soundness {

/// Tempting mistakes, for the campaign to catch.
enum class Shortcut {
  none,
  suspension_as_jitter,
  no_accelerator_blocking,
  round_robin_one_short,
  no_accelerator_jitter,
  blocking_only_once,
  spinning_costs_others_nothing,
  no_release_jitter_above,
  saving_despite_suspension,
  saving_despite_release_jitter,
  let_as_implicit,
};

/// The `jitter` analysis, written again with one mistake.
Contender planted(Shortcut shortcut);

}  // namespace taktmap::soundness
