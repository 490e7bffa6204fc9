#include "taktmap/search/portfolio/portfolio.hpp"

#include "taktmap/search/bound/overload.hpp"
#include "taktmap/search/enumeration/enumeration_search.hpp"
#include "taktmap/search/layout/layout.hpp"
#include "taktmap/search/local/first_plan.hpp"
#include "taktmap/search/local/polish.hpp"
#include "taktmap/search/partition/program.hpp"
#include "taktmap/search/portfolio/scheduler.hpp"

namespace taktmap::search {
namespace {

constexpr Seconds watch_interval{0.02};
/// So much is done in two lanes whatever the machine, so quick proofs agree across thread counts.
constexpr Work opening = 200 * millisecond;
constexpr std::size_t quickly_proven_tasks = 24;
// Past the limit there is still time for a first plan and for polishing, unless they are long.
constexpr Work grace_to_prepare = 25 * millisecond;
constexpr Work grace_to_polish = 80 * millisecond;
/// Polishing a plan and checking it take about so many times as long as loading it.
constexpr double loads_to_finish = 3;
/// Where loading takes more than this, the plain analysis may take many times as long.
constexpr Work quick_load = 5 * millisecond;

class Portfolio {
 public:
  Portfolio(const Model& model, Objective objective, const OptimizeOptions& options,
            const Rules& rules, TimeLimit& limit, double share)
      : options_(options),
        limit_(limit),
        meter_(watched_meter(rules, grace_to_prepare)),
        problem_(compile(model, options.analysis, objective, meter_)),
        context_{problem_, rules, cancel_, options.seed},
        // Checking the answer also takes about as long as compiling did.
        end_of_search_(share * options.time_limit - limit.elapsed()) {}

  Claim run() {
    claim_.floor = bound_from_floors(problem_);
    SearchState state{.bound = claim_.floor};
    if (problem_.complete() && !problem_.placeable()) state.bound = no_deployment;
    try {
      if (problem_.placeable() && state.bound < no_deployment) state = search(state);
    } catch (const CutShort&) {
      claim_.effort.stop = limit_.reached().value();
    }

    claim_.bound = state.bound;
    if (state.incumbent->value < no_deployment) {
      Meter meter = watched_meter(context_.rules, grace_to_polish);
      const Plan plan = polished(problem_, *state.incumbent, options_.seed, meter);
      add_account(meter);
      claim_.deployment = deployment_of(problem_, plan);
      claim_.value = plan.value;
      if (closes(problem_, state.bound, plan.value)) {
        claim_.bound = std::max(plan.value, state.bound);
      }
    }
    if (claim_.bound >= claim_.value) claim_.effort.stop = Stop::proof;
    claim_.effort.seconds = limit_.elapsed().count();
    add_account(meter_);
    return claim_;
  }

 private:
  /// For the work on the calling thread, which nobody else watches.
  Meter watched_meter(const Rules& rules, Work grace) {
    return {rules, never_cancelled_, grace, [this] { return limit_.reached().has_value(); }};
  }

  void add_account(const Meter& meter) {
    claim_.tally += meter.tally();
    claim_.work += meter.spent();
  }

  /// Shows how much time to leave for checking the answer, and may give one to fall back on.
  void rehearse_check(const Plan& plan) {
    const Seconds before = limit_.elapsed();
    Assessment assessment = assess(*problem_.model, deployment_of(problem_, plan),
                                   problem_.analysis, problem_.objective, limit_.poll());
    end_of_search_ -= 2 * (limit_.elapsed() - before);
    if (assessment.bounds.schedulable()) claim_.checked = std::move(assessment);
  }

  SearchState search(SearchState state) {
    std::optional<Plan> start = options_.start ? plan_of(problem_, *options_.start) : std::nullopt;
    if (!start) start = spread_evenly(problem_, meter_);
    const Seconds before_loading = limit_.elapsed();
    const Work spent_before = meter_.spent();
    Layout layout(problem_, meter_);
    layout.load(*start);
    end_of_search_ -= loads_to_finish * (limit_.elapsed() - before_loading);
    if (meter_.spent() - spent_before > quick_load) rehearse_check(*start);
    if ((options_.start || context_.rules.has(Rule::annealing)) &&
        layout.within(goal_of_at_most(problem_, no_deployment))) {
      state.offer(layout.solution());
      note_first_plan();
    } else if (context_.rules.has(Rule::overload) && overloaded(problem_, meter_)) {
      return {.bound = no_deployment};
    }

    Scheduler scheduler(std::move(state), cancel_,
                        {.enough = [this](const SearchState& now) { return enough(now); },
                         .watch = [this](const SearchState& now) { return watch(now); },
                         .on_first_plan = [this] { note_first_plan(); }});
    add_activities(scheduler, std::move(*start));
    const std::size_t threads = thread_count(options_.threads);
    scheduler.run(2, std::min<std::size_t>(threads, 2), opening);
    scheduler.run(std::max<std::size_t>(threads, 2), threads, INT64_MAX);
    claim_.tally = scheduler.tally();
    claim_.work = scheduler.spent();
    if (enough(scheduler.state())) claim_.effort.stop = Stop::gap;
    return scheduler.state();
  }

  void add_activities(Scheduler& scheduler, Plan start) const {
    const auto add = [&](bool suits, Work delay, std::unique_ptr<Activity> activity) {
      if (suits && context_.rules.has(activity->rule())) scheduler.add(std::move(activity), delay);
    };
    const bool inserts = context_.rules.has(Rule::insertion);
    const bool partitions = context_.rules.has(Rule::partition) && Program::fits(problem_);
    add(true, 0, annealing(context_, std::move(start)));
    add(true, 0, inserting(context_, Aim::proof));
    add(partitions, 4 * millisecond, partitioning(context_, Aim::proof));
    add(EnumerationSearch::suits(problem_), 40 * millisecond, enumerating(context_));
    add(is_sum(problem_.objective), 10 * millisecond, convex_bounding(context_));
    add(inserts && is_maximum(problem_.objective), 10 * millisecond,
        inserting(context_, Aim::probe));
    add(is_sum(problem_.objective) && Program::fits(problem_) &&
            problem_.tasks.size() > quickly_proven_tasks,
        20 * millisecond, recombining(context_));
    add(partitions && traits_of(problem_.objective).maximum_of == Measure::ratios, opening,
        partitioning(context_, Aim::probe));
  }

  [[nodiscard]] bool enough(const SearchState& state) const {
    const Score value = state.incumbent->value;
    return closes(problem_, state.bound, value) ||
           (value < no_deployment && relative_gap(value, state.bound) <= options_.gap);
  }

  std::optional<Seconds> watch(const SearchState& state) {
    const Seconds now = limit_.elapsed();
    if (options_.on_progress) {
      const Score value = state.incumbent->value;
      options_.on_progress({now.count(),
                            value < no_deployment ? std::optional(value) : std::nullopt,
                            std::min(state.bound, value)});
    }
    if (limit_.interrupted()) {
      claim_.effort.stop = Stop::interrupt;
      return std::nullopt;
    }
    if (now >= end_of_search_) return std::nullopt;
    return std::min(watch_interval, end_of_search_ - now);
  }

  void note_first_plan() { claim_.effort.seconds_to_first = limit_.elapsed().count(); }

  const OptimizeOptions& options_;
  TimeLimit& limit_;
  std::atomic<bool> cancel_ = false;
  std::atomic<bool> never_cancelled_ = false;
  Meter meter_;
  Problem problem_;
  Context context_;
  Seconds end_of_search_;
  Claim claim_{{.effort = {.stop = Stop::time_limit}}};
};

}  // namespace

Claim run_portfolio(const Model& model, Objective objective, const OptimizeOptions& options,
                    const Rules& rules, double share) {
  TimeLimit limit(options.time_limit, options.interrupted);
  try {
    return Portfolio(model, objective, options, rules, limit, share).run();
  } catch (const CutShort&) {
    return {{.effort = {.stop = limit.reached().value(), .seconds = limit.elapsed().count()}}};
  }
}

}  // namespace taktmap::search
