#pragma once

#include "soundness/campaign.hpp"

namespace taktmap::soundness {

/// Tempting mistakes in the analysis of pipelines, for the campaign to catch.
enum class PipelineShortcut {
  none,
  overstated_best_case,
  no_jitter_passed_on,
  short_branch_of_a_join,
  one_executor_round,
  pushed_work_forgotten,
};

/// The textbook's analysis of triggered tasks and executors, with one mistake. It covers fully
/// preemptive tasks without offloads, blocking or ties, whose joins are matched. Of chains it
/// bounds the latency, where all hops are triggered and none is into a callback.
Contender planted(PipelineShortcut shortcut);

}  // namespace taktmap::soundness
