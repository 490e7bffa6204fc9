#include "taktmap/search/portfolio/portfolio.hpp"

#include "taktmap/search/bound/overload.hpp"
#include "taktmap/search/core/layout.hpp"
#include "taktmap/search/local/first_plan.hpp"
#include "taktmap/search/local/polish.hpp"
#include "taktmap/search/partition/program.hpp"
#include "taktmap/search/portfolio/scheduler.hpp"

namespace taktmap::search {
namespace {

using Seconds = std::chrono::duration<double>;

constexpr Seconds watch_interval{0.02};
/// So much is done in two lanes whatever the machine, so quick proofs agree across thread counts.
constexpr Work opening = 200 * millisecond;
constexpr std::size_t quickly_proven_tasks = 24;

class Portfolio {
 public:
  Portfolio(const Model& model, Objective objective, const OptimizeOptions& options,
            const Rules& rules)
      : options_(options),
        meter_(rules, never_cancelled_),
        problem_(compile(model, options.analysis, objective, meter_)),
        context_{problem_, rules, cancel_, options.seed},
        // Checking the answer takes about as long as compiling did.
        limit_(options.time_limit - elapsed()) {}

  Claim run() {
    Standing standing{.bound = bound_from_floors(problem_)};
    if (problem_.complete && !problem_.placeable()) standing.bound = no_deployment;
    if (problem_.placeable() && standing.bound < no_deployment) standing = search(standing);

    if (standing.best->value < no_deployment) {
      const Plan plan = polished(problem_, *standing.best, options_.seed, meter_);
      claim_.deployment = deployment_of(problem_, plan);
      claim_.value = plan.value;
      const bool proven = closes(problem_, standing.bound, plan.value);
      claim_.bound = proven ? std::max(plan.value, standing.bound) : standing.bound;
    } else {
      claim_.value = no_deployment;
      claim_.bound = standing.bound;
    }
    if (claim_.bound >= claim_.value) claim_.effort.stop = Stop::proof;
    claim_.effort.seconds = elapsed().count();
    claim_.tally += meter_.tally();
    return claim_;
  }

 private:
  [[nodiscard]] Seconds elapsed() const { return std::chrono::steady_clock::now() - started_; }

  Standing search(Standing standing) {
    std::optional<Plan> start = options_.start ? plan_of(problem_, *options_.start) : std::nullopt;
    if (!start) start = spread_evenly(problem_);
    Layout layout(problem_, meter_);
    layout.load(*start);
    if ((options_.start || context_.rules.has(Rule::annealing)) &&
        layout.within(goal_of_at_most(problem_, no_deployment))) {
      standing.offer(layout.solution());
      note_first_plan();
    } else if (problem_.complete && overloaded(problem_, meter_)) {
      return {.bound = no_deployment};
    }

    Scheduler scheduler(std::move(standing), cancel_,
                        {.enough = [this](const Standing& now) { return enough(now); },
                         .watch = [this](const Standing& now) { return watch(now); },
                         .on_first_plan = [this] { note_first_plan(); }});
    add_activities(scheduler, std::move(*start));
    const std::size_t threads = thread_count(options_.threads);
    scheduler.run(2, std::min<std::size_t>(threads, 2), opening);
    scheduler.run(std::max<std::size_t>(threads, 2), threads, INT64_MAX);
    claim_.tally = scheduler.tally();
    if (enough(scheduler.standing())) claim_.effort.stop = Stop::gap;
    return scheduler.standing();
  }

  void add_activities(Scheduler& scheduler, Plan start) const {
    const auto add = [&](bool suits, Work delay, std::unique_ptr<Activity> activity) {
      if (suits && context_.rules.has(activity->rule())) scheduler.add(std::move(activity), delay);
    };
    const bool maximum =
        problem_.objective == Objective::max_latency || problem_.objective == Objective::max_ratio;
    const bool inserts = context_.rules.has(Rule::insertion);
    const bool partitions = context_.rules.has(Rule::partition) && Program::fits(problem_);
    add(true, 0, annealing(context_, std::move(start)));
    add(true, 0, inserting(context_, Aim::proof));
    add(partitions, 4 * millisecond, partitioning(context_, Aim::proof));
    add(is_sum(problem_.objective) && problem_.complete, 10 * millisecond,
        convex_bounding(context_));
    add(inserts && maximum, 10 * millisecond, inserting(context_, Aim::probe));
    add(true, 20 * millisecond, resolving(context_));
    add(is_sum(problem_.objective) && Program::fits(problem_) &&
            problem_.tasks.size() > quickly_proven_tasks,
        20 * millisecond, recombining(context_));
    add(partitions && problem_.objective == Objective::max_ratio, opening,
        partitioning(context_, Aim::probe));
  }

  [[nodiscard]] bool enough(const Standing& standing) const {
    const Score value = standing.best->value;
    return closes(problem_, standing.bound, value) ||
           (value < no_deployment && relative_gap(value, standing.bound) <= options_.gap);
  }

  std::optional<Seconds> watch(const Standing& standing) {
    const Seconds now = elapsed();
    if (options_.on_progress) {
      const Score value = standing.best->value;
      options_.on_progress({now.count(),
                            value < no_deployment ? std::optional(value) : std::nullopt,
                            std::min(standing.bound, value)});
    }
    if (options_.interrupted && options_.interrupted()) {
      claim_.effort.stop = Stop::interrupt;
      return std::nullopt;
    }
    if (now >= limit_) return std::nullopt;
    return std::min(watch_interval, limit_ - now);
  }

  void note_first_plan() { claim_.effort.seconds_to_first = elapsed().count(); }

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  const OptimizeOptions& options_;
  std::atomic<bool> cancel_ = false;
  std::atomic<bool> never_cancelled_ = false;
  Meter meter_;
  Problem problem_;
  Context context_;
  Seconds limit_;
  Claim claim_{{.effort = {.stop = Stop::time_limit}}, {}};
};

}  // namespace

Claim run_portfolio(const Model& model, Objective objective, const OptimizeOptions& options,
                    const Rules& rules) {
  return Portfolio(model, objective, options, rules).run();
}

}  // namespace taktmap::search
