#include "taktmap/search/portfolio/stages.hpp"

#include <algorithm>

#include "taktmap/model/triggers.hpp"
#include "taktmap/search/problem/goal.hpp"

namespace taktmap::search {
namespace {

/// Well over half, since a machine's speed varies from run to run.
constexpr double first_share = 2.0 / 3;
/// Up to here a proof is likely, and should not depend on where a clock cut the first stage.
constexpr std::size_t most_tasks_to_start_afresh = 40;

Claim run_first_stage(const Model& model, Objective objective, OptimizeOptions options,
                      const Rules& rules) {
  options.analysis = traits_of(options.analysis).refines.value();
  if (options.on_progress) {
    options.on_progress = [show = options.on_progress](Progress progress) {
      progress.bound = 0;  // It does not hold for the finer analysis.
      show(progress);
    };
  }
  return run_portfolio(model, objective, options, rules, first_share);
}

/// Infinite if there is no deployment, or it breaks a requirement.
Score value_if_sound(const std::optional<Assessment>& assessment) {
  return assessment && assessment->bounds.schedulable() ? assessment->value.value() : no_deployment;
}

/// What the analysis says of the deployment, if it accepts it within the time.
std::optional<Assessment> accepted(const Model& model, Objective objective, Analysis analysis,
                                   const std::optional<Deployment>& deployment, TimeLimit limit) {
  if (!deployment) return std::nullopt;
  try {
    Assessment assessment =
        assess(model, *deployment, analysis, objective, limit.poll_with_grace());
    if (!assessment.bounds.schedulable()) return std::nullopt;
    return assessment;
  } catch (const CutShort&) {
    return std::nullopt;
  }
}

/// Adds what the first stage found, which ended `before` the second began.
void merge(Claim& claim, const Claim& first, std::optional<Assessment> checked, double before) {
  // A deployment that beats a proof is handed on too, so that the final check sees the fault.
  const Score to_beat =
      claim.effort.stop == Stop::proof ? claim.value * (1 - 2 * ratio_tolerance) : claim.value;
  if (value_if_sound(checked) < to_beat) {
    claim.value = value_if_sound(checked);
    claim.deployment = checked->deployment;
  }
  if (checked) claim.checked = std::move(checked);
  claim.bound = std::max(claim.bound, first.floor);
  if (claim.bound == no_deployment) claim.effort.stop = Stop::proof;
  claim.effort.seconds += before;
  if (claim.effort.seconds_to_first) *claim.effort.seconds_to_first += before;
  if (first.effort.seconds_to_first) claim.effort.seconds_to_first = first.effort.seconds_to_first;
  claim.tally += first.tally;
  claim.work += first.work;
}

}  // namespace

Claim run_stages(const Model& model, Objective objective, const OptimizeOptions& options,
                 const std::optional<Assessment>& start, const Rules& rules) {
  const std::optional<Analysis> coarser = traits_of(options.analysis).refines;
  // With pipelines the coarser one is no quicker, and prefers other deployments.
  if (!coarser || has_pipelines(model)) return run_portfolio(model, objective, options, rules);
  OptimizeOptions second = options;
  if (std::ranges::none_of(model.tasks, &Task::may_offload)) {
    second.analysis = *coarser;  // The two agree where nothing suspends or queues.
    return run_portfolio(model, objective, second, rules);
  }

  const TimeLimit limit(options.time_limit);
  const Claim first = run_first_stage(model, objective, options, rules);
  const Stop stop = first.effort.stop;
  const bool repeatable = stop == Stop::proof || stop == Stop::gap;
  if (first.deployment && (repeatable || model.tasks.size() > most_tasks_to_start_afresh) &&
      first.value < value_if_sound(start)) {
    second.start = first.deployment;
  }
  std::optional<Assessment> checked =
      accepted(model, objective, options.analysis, first.deployment, TimeLimit(limit.left()));

  const double before = limit.elapsed().count();
  second.time_limit = limit.left();
  if (stop == Stop::interrupt) second.interrupted = [] { return true; };
  if (options.on_progress) {
    second.on_progress = [&](Progress progress) {
      progress.seconds += before;
      if (first.deployment)
        progress.value = std::min(progress.value.value_or(first.value), first.value);
      options.on_progress(progress);
    };
  }
  Claim claim = run_portfolio(model, objective, second, rules);
  merge(claim, first, std::move(checked), before);
  return claim;
}

}  // namespace taktmap::search
