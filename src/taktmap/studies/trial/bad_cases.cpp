#include "taktmap/studies/trial/bad_cases.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/simulation/simulate.hpp"

namespace taktmap::trial {
namespace {

constexpr std::size_t most_schedules = 12;
/// Up to this many cores, those with no part in a bad case are shown at work too.
constexpr std::size_t most_cores_shown = 16;
/// Keeps the run of all tasks to some thousand slices.
constexpr std::uint64_t overview_steps = 20'000;
/// The same for a bad case with all other tasks put back.
constexpr std::uint64_t backdrop_steps = 100'000;

Duration response_of(const simulation::Job& job, const simulation::Trace& trace) {
  return job.finish.value_or(trace.end) - job.arrival;
}

std::optional<Duration> response_in(const Schedule& schedule) {
  if (!schedule.job) return std::nullopt;
  return response_of(*schedule.job, *schedule.trace);
}

/// The longest, or the first to miss its deadline: those after it only show a backlog.
Schedule worst_job_in(std::shared_ptr<const simulation::Trace> trace, TaskId task,
                      Duration deadline) {
  Schedule schedule{std::move(trace)};
  for (const simulation::Job& job : schedule.trace->jobs) {
    if (job.task == task && response_of(job, *schedule.trace) > response_in(schedule)) {
      schedule.job = job;
    }
    if (response_in(schedule) > deadline) break;
  }
  return schedule;
}

/// Turns scenarios into schedules.
class Recorder {
 public:
  Recorder(const Model& model, const Deployment& deployment)
      : model_(model), deployment_(deployment) {}

  /// The search leaves out the tasks that cannot matter. They are put back unless that spoils it.
  Schedule worst_of(TaskId task, const simulation::Scenario& scenario) {
    auto& trace = traces_[&scenario];
    if (!trace) trace = trace_of(scenario, simulation::max_run_steps);
    const Duration deadline = model_.tasks[task].deadline;
    Schedule bare = worst_job_in(trace, task, deadline);
    if (!bare.job || model_.platform.cores.size() > most_cores_shown) return bare;

    simulation::Scenario busy = scenario;
    for (auto& offset : busy.offsets) offset = offset.value_or(Duration{});

    const Duration end = std::max(busy.length, bare.job->arrival + deadline);
    busy.length = std::min(end + Duration{deadline.ns() / 4}, simulation::max_length);
    Schedule full = worst_job_in(trace_of(busy, backdrop_steps), task, deadline);
    const bool as_bad =
        response_in(full) >= response_in(bare) && (full.job.value().finish || !bare.job->finish);
    return as_bad ? std::move(full) : std::move(bare);
  }

  [[nodiscard]] Schedule overview() const {
    const Duration longest = std::ranges::max_element(model_.tasks, {}, &Task::period)->period;
    return {trace_of(simulation::periodic_scenario(model_, longest), overview_steps)};
  }

 private:
  [[nodiscard]] std::shared_ptr<const simulation::Trace> trace_of(
      const simulation::Scenario& scenario, std::uint64_t steps) const {
    auto trace = std::make_shared<simulation::Trace>();
    simulation::simulate(model_, deployment_, scenario, trace.get(), steps);
    return trace;
  }

  const Model& model_;
  const Deployment& deployment_;
  /// One long run is often the worst for many tasks.
  std::map<const simulation::Scenario*, std::shared_ptr<const simulation::Trace>> traces_;
};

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

BadCases find_bad_cases(const Model& model, const Assessment& answer, std::vector<TaskId> tasks,
                        simulation::SearchOptions search) {
  if (search.steps == 0) return {};
  tasks.resize(std::min(tasks.size(), most_schedules));
  // No simulated latency is asked for, so no work is spent on chains.
  const Model unchained{.platform = model.platform,
                        .tasks = model.tasks,
                        .locks = model.locks,
                        .executors = model.executors};
  search.focus = tasks;
  const simulation::Findings findings =
      simulation::find_worst(unchained, answer.deployment, search);

  BadCases bad{.scenarios = findings.scenarios};
  for (const simulation::Worst& worst : findings.tasks) bad.observed.push_back(worst.observed);
  // A task that nothing ever delays makes a dull picture, however tight it is.
  std::stable_partition(tasks.begin(), tasks.end(), [&](TaskId task) {
    const TaskBound& bound = answer.bounds.tasks[task];
    return !bound.response || bad.observed[task] > bound.cpu + bound.accelerator;
  });
  Recorder recorder(unchained, answer.deployment);
  for (const TaskId task : tasks) {
    const auto& scenario = findings.tasks[task].scenario;
    if (!scenario) continue;
    if (!bad.schedules.empty() && search.cancelled && search.cancelled()) break;
    Schedule schedule = recorder.worst_of(task, *scenario);
    if (!schedule.job) continue;
    bad.observed[task] = std::max(bad.observed[task], response_in(schedule));
    bad.schedules.push_back(std::move(schedule));
  }
  bad.schedules.push_back(recorder.overview());
  check_bounds(model, answer.bounds, bad);
  return bad;
}

}  // namespace taktmap::trial
