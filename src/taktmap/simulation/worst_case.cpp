// A synchronous release is not the worst case once tasks suspend, so each task and chain gets a
// hill climb of its own. It walks freely among equal scenarios, and starts anew when it is stuck.

#include "taktmap/simulation/worst_case.hpp"

#include <algorithm>
#include <utility>

#include "taktmap/model/validation.hpp"
#include "taktmap/simulation/search/moves.hpp"
#include "taktmap/simulation/simulate.hpp"

namespace taktmap::simulation {
namespace {

class Search {
 public:
  Search(const Model& model, const Deployment& deployment, const SearchOptions& options)
      : layout_(model, deployment),
        engine_(layout_),
        options_(options),
        dice_(options.seed),
        budget_(options.scenarios.value_or(options.steps)),
        // Half of what `simulate` allows, so that it replays every scenario to its end.
        run_steps_(std::clamp<std::uint64_t>(options.steps / 20, 100, max_run_steps / 2)) {
    findings_.tasks.resize(model.tasks.size());
    findings_.chains.resize(model.chains.size());
  }

  Findings run() && {
    const Model& model = layout_.model;
    observe(periodic_scenario(model, whole_length(model)), {});
    while (may_spend(budget_ / 6)) observe(random_scenario(layout_, dice_), {});

    std::vector<ChainId> chains;  // No scenario changes a chain under LET.
    for (ChainId id = 0; id < model.chains.size(); ++id) {
      if (model.chains[id].communication == Communication::implicit) chains.push_back(id);
    }
    const std::uint64_t for_tasks = chains.empty() ? budget_ : budget_ / 5 * 4;
    const std::vector<TaskId>& focus = options_.focus;
    const std::size_t tasks = focus.empty() ? model.tasks.size() : focus.size();
    for (std::size_t n = 0; n < tasks && may_spend(for_tasks); ++n) {
      hunt(task_quarry(layout_, focus.empty() ? n : focus[n]), share(for_tasks, tasks - n));
    }
    for (std::size_t n = 0; n < chains.size() && may_spend(budget_); ++n) {
      hunt(chain_quarry(layout_, chains[n]), share(budget_, chains.size() - n));
    }
    while (options_.scenarios && may_spend(budget_)) observe(random_scenario(layout_, dice_), {});
    return std::move(findings_);
  }

 private:
  [[nodiscard]] std::uint64_t spent() const {
    return options_.scenarios ? findings_.scenarios : findings_.steps;
  }

  /// Where the first of `ways` equal parts ends, of what is left up to `limit`.
  [[nodiscard]] std::uint64_t share(std::uint64_t limit, std::size_t ways) const {
    return spent() + std::max<std::uint64_t>(1, (limit - spent()) / ways);
  }

  bool may_spend(std::uint64_t limit) {
    if (spent() >= limit || findings_.cancelled) return false;
    findings_.cancelled = options_.cancelled && options_.cancelled();
    return !findings_.cancelled;
  }

  const Observation& observe(const Scenario& scenario, RunOptions how) {
    how.max_steps = run_steps_;
    const Observation& seen = engine_.run(scenario, how);
    findings_.add(scenario, seen);
    return seen;
  }

  /// Also leaves the run's moments in `tried_moments_`.
  Duration score(const Scenario& scenario, const Quarry& quarry, std::int64_t jobs) {
    const bool of_chain = quarry.chain != nobody;
    const Observation& seen = observe(scenario, {.moments = &tried_moments_,
                                                 .chains = of_chain,
                                                 .watched = quarry.task,
                                                 .watched_jobs = jobs});
    return (of_chain ? seen.chains[quarry.chain][Metric::reaction_time]
                     : seen.responses[quarry.task])
        .value_or(Duration{});
  }

  void hunt(const Quarry& quarry, std::uint64_t limit) {
    findings_.steps += layout_.tasks.size() / 2;  // For choosing the cast.
    climb(hurried_scenario(layout_, quarry), quarry, 1, limit);
    if (quarry.cast.size() == 1 && quarry.chain == nobody) return;  // Nothing can delay it more.
    while (may_spend(limit)) {
      // A job can push work into the next one of its own task.
      const std::int64_t jobs = dice_.percent(20) ? 2 : 1;
      climb(scattered_scenario(layout_, quarry, dice_), quarry, jobs, limit);
    }
  }

  void climb(Scenario current, const Quarry& quarry, std::int64_t jobs, std::uint64_t limit) {
    Duration height = score(current, quarry, jobs);
    std::swap(moments_, tried_moments_);
    Mover mover(layout_, quarry, dice_);
    const std::size_t patience = 100 * (quarry.cast.size() - 1);
    for (std::size_t idle = 0; idle < patience && !moments_.empty() && may_spend(limit); ++idle) {
      tried_ = current;
      mover.change(tried_, moments_);
      const Duration reached = score(tried_, quarry, jobs);
      if (reached < height) continue;
      if (reached > height) idle = 0;
      height = reached;
      std::swap(current, tried_);
      std::swap(moments_, tried_moments_);
    }
  }

  Layout layout_;
  Engine engine_;
  const SearchOptions& options_;
  Random dice_;
  std::uint64_t budget_;  ///< In scenarios if the options count them, else in steps.
  std::uint64_t run_steps_;
  Findings findings_;
  Scenario tried_;
  std::vector<Moment> moments_;
  std::vector<Moment> tried_moments_;
};

/// Without the idle time before its first arrival, and what lies beyond `end`.
Scenario trimmed(Scenario scenario, Duration end) {
  Duration first = end;
  for (const auto& offset : scenario.offsets) first = std::min(first, offset.value_or(end));
  for (auto& offset : scenario.offsets) {
    if (offset) offset = *offset - first;
  }
  scenario.length = end - first;
  return scenario;
}

}  // namespace

void Findings::add(const Scenario& scenario, const Observation& seen) {
  ++scenarios;
  steps += seen.steps;
  tasks.resize(seen.responses.size());
  chains.resize(seen.chains.size());
  std::shared_ptr<Scenario> kept;
  const auto keep = [&](Worst& worst, std::optional<Duration> observed) {
    if (!observed || observed < worst.observed) return;
    if (observed == worst.observed &&
        scenario.deviations.size() >= worst.scenario->deviations.size())
      return;
    if (!kept) kept = std::make_shared<Scenario>(trimmed(scenario, seen.end));
    worst = {observed, kept};
  };
  for (TaskId id = 0; id < tasks.size(); ++id) keep(tasks[id], seen.responses[id]);
  for (ChainId id = 0; id < chains.size(); ++id) {
    for (const auto& [metric, word] : metric_keywords) {
      keep(chains[id][metric], seen.chains[id][metric]);
    }
  }
}

Findings find_worst(const Model& model, const Deployment& deployment,
                    const SearchOptions& options) {
  taktmap::validate(model);
  taktmap::validate(model, deployment);
  for (const TaskId task : options.focus) {
    if (task >= model.tasks.size()) throw InputError("a task to focus on does not exist");
  }
  return Search(model, deployment, options).run();
}

}  // namespace taktmap::simulation
