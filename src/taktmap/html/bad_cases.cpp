#include "taktmap/html/bad_cases.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "taktmap/html/measures.hpp"
#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/simulation/simulate.hpp"
#include "taktmap/simulation/worst_case.hpp"

namespace taktmap::html {
namespace {

constexpr std::size_t most_schedules = 12;
/// Up to this many cores, those with no part in a bad case are shown at work too.
constexpr std::size_t most_cores_shown = 16;
/// Keeps the run of all tasks to some thousand slices.
constexpr std::uint64_t overview_steps = 20'000;

Duration response_of(const simulation::Job& job, const simulation::Trace& trace) {
  return job.finish.value_or(trace.end) - job.arrival;
}

Schedule longest_job_in(const Model& model, const Deployment& deployment,
                        const simulation::Scenario& scenario, TaskId task) {
  Schedule schedule;
  simulation::simulate(model, deployment, scenario, &schedule.trace);
  for (const simulation::Job& job : schedule.trace.jobs) {
    if (job.task != task) continue;
    if (!schedule.job ||
        response_of(job, schedule.trace) > response_of(*schedule.job, schedule.trace)) {
      schedule.job = job;
    }
  }
  return schedule;
}

/// The search leaves out the tasks that cannot matter. They are put back unless that spoils it.
Schedule schedule_of(const Model& model, const Deployment& deployment,
                     simulation::Scenario scenario, TaskId task) {
  Schedule bare = longest_job_in(model, deployment, scenario, task);
  if (!bare.job || model.platform.cores.size() > most_cores_shown) return bare;
  for (auto& offset : scenario.offsets) offset = offset.value_or(Duration{});
  const Duration after_deadline = bare.job->arrival + model.tasks[task].deadline;
  scenario.length =
      std::min(simulation::max_length, std::max(scenario.length, after_deadline) +
                                           Duration{model.tasks[task].deadline.ns() / 4});
  Schedule full = longest_job_in(model, deployment, scenario, task);
  const bool as_bad =
      full.job && response_of(*full.job, full.trace) >= response_of(*bare.job, bare.trace);
  return as_bad ? std::move(full) : std::move(bare);
}

Schedule overview(const Model& model, const Deployment& deployment) {
  const Duration longest = std::ranges::max_element(model.tasks, {}, &Task::period)->period;
  Schedule schedule;
  simulation::simulate(model, deployment, simulation::periodic_scenario(model, longest),
                       &schedule.trace, overview_steps);
  return schedule;
}

void check_bounds(const Model& model, const Bounds& bounds, const BadCases& bad) {
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    const auto bound = bounds.tasks[task].response;
    if (!bound || bad.observed[task] <= bound) continue;
    throw InternalError(fmt::format("task {} took {} in a simulation, and its bound is {}",
                                    quote(model.tasks[task].name),
                                    to_string(bad.observed[task].value()), to_string(*bound)));
  }
}

}  // namespace

BadCases find_bad_cases(const Model& model, const Assessment& answer, const Options& options) {
  if (options.simulation_steps == 0) return {};
  std::vector<TaskId> tasks = tightest_first(model, answer);
  tasks.resize(std::min(tasks.size(), most_schedules));
  simulation::SearchOptions search{.seed = options.seed, .steps = options.simulation_steps};
  search.focus = tasks;
  search.cancelled = options.interrupted;
  const simulation::Findings findings = simulation::find_worst(model, answer.deployment, search);

  BadCases bad{.scenarios = findings.scenarios};
  for (const simulation::Worst& worst : findings.tasks) bad.observed.push_back(worst.observed);
  // A task that nothing ever delays makes a dull picture, however tight it is.
  std::stable_partition(tasks.begin(), tasks.end(), [&](TaskId task) {
    const TaskBound& bound = answer.bounds.tasks[task];
    return !bound.response || bad.observed[task] > bound.cpu + bound.accelerator;
  });
  for (const TaskId task : tasks) {
    const auto& scenario = findings.tasks[task].scenario;
    if (!scenario) continue;
    Schedule schedule = schedule_of(model, answer.deployment, *scenario, task);
    if (!schedule.job) continue;
    bad.observed[task] = std::max<std::optional<Duration>>(
        bad.observed[task], response_of(*schedule.job, schedule.trace));
    bad.schedules.push_back(std::move(schedule));
  }
  bad.schedules.push_back(overview(model, answer.deployment));
  check_bounds(model, answer.bounds, bad);
  return bad;
}

}  // namespace taktmap::html
