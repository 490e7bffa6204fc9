#include "taktmap/search/portfolio/stages.hpp"

#include <algorithm>

#include "taktmap/search/core/goal.hpp"

namespace taktmap::search {
namespace {

/// Well over half, since a machine's speed varies from run to run.
constexpr double first_share = 2.0 / 3;
/// Up to here, a proof is likely enough that it should not depend on where a clock cut the first
/// stage.
constexpr std::size_t most_tasks_to_start_afresh = 40;

Claim run_under_jitter(const Model& model, Objective objective, OptimizeOptions options,
                       const Rules& rules) {
  options.analysis = Analysis::jitter;
  options.time_limit *= first_share;
  if (options.on_progress) {
    options.on_progress = [show = options.on_progress](Progress progress) {
      progress.bound = 0;  // It does not hold for `tight`.
      show(progress);
    };
  }
  return run_portfolio(model, objective, options, rules);
}

/// Under `tight`; infinite if there is none or it breaks a requirement.
Score tight_value(const Model& model, Objective objective,
                  const std::optional<Deployment>& deployment) {
  if (!deployment) return no_deployment;
  const Assessment assessment = assess(model, *deployment, Analysis::tight, objective);
  return assessment.bounds.schedulable() ? assessment.value.value() : no_deployment;
}

}  // namespace

Claim run_stages(const Model& model, Objective objective, const OptimizeOptions& options,
                 const Rules& rules) {
  if (options.analysis != Analysis::tight) return run_portfolio(model, objective, options, rules);
  OptimizeOptions second = options;
  if (std::ranges::none_of(model.tasks, &Task::may_offload)) {
    second.analysis = Analysis::jitter;  // The two agree where nothing suspends or queues.
    return run_portfolio(model, objective, second, rules);
  }

  const auto started = std::chrono::steady_clock::now();
  Claim first = run_under_jitter(model, objective, options, rules);
  const Stop stop = first.effort.stop;
  const bool repeatable = stop == Stop::proof || stop == Stop::gap;
  if (first.deployment && (repeatable || model.tasks.size() > most_tasks_to_start_afresh) &&
      first.value < tight_value(model, objective, options.start)) {
    second.start = first.deployment;
  }
  const std::chrono::duration<double> before = std::chrono::steady_clock::now() - started;
  second.time_limit = std::max(options.time_limit - before, decltype(before)::zero());
  if (stop == Stop::interrupt) second.interrupted = [] { return true; };
  if (options.on_progress) {
    second.on_progress = [&](Progress progress) {
      progress.seconds += before.count();
      if (first.deployment)
        progress.value = std::min(progress.value.value_or(first.value), first.value);
      options.on_progress(progress);
    };
  }

  Claim claim = run_portfolio(model, objective, second, rules);
  if (second.start != first.deployment || first.value < claim.value) {
    // A deployment that beats a proof is handed on too, so that the final check sees the fault.
    const Score to_beat =
        claim.effort.stop == Stop::proof ? claim.value * (1 - 2 * ratio_tolerance) : claim.value;
    if (const Score value = tight_value(model, objective, first.deployment); value < to_beat) {
      claim.value = value;
      claim.deployment = std::move(first.deployment);
    }
  }
  claim.effort.seconds += before.count();
  if (claim.effort.seconds_to_first) *claim.effort.seconds_to_first += before.count();
  if (first.effort.seconds_to_first) claim.effort.seconds_to_first = first.effort.seconds_to_first;
  claim.tally += first.tally;
  return claim;
}

}  // namespace taktmap::search
