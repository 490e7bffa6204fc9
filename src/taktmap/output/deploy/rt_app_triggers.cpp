// `suspend` and `resume` are a condition variable without a counter, so a thread hears only of what
// happens while it waits. A barrier would hold the sources up, so it cannot stand for a join.

#include "taktmap/output/deploy/rt_app_triggers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap::deploy {
namespace {

/// Keeps the file small, whatever an `every` says.
constexpr std::int64_t most_suspensions = 100;

}  // namespace

Wakeups::Wakeups(const Plan& plan)
    : plan_(plan),
      rates_(arrival_rates(plan.model)),
      awaited_(rates_.size()),
      resumed_(rates_.size()) {
  const std::vector<Task>& tasks = plan.model.tasks;
  std::vector<Wide> work_up_to(tasks.size());  // Along the longest way from a timer.
  for (const TaskId id : in_trigger_order(plan.model)) {
    const Task& task = tasks[id];
    for (const TaskId source : task.after)
      work_up_to[id] = std::max(work_up_to[id], work_up_to[source]);
    work_up_to[id] += task.least_work().ns();
    std::vector<TaskId> sources = task.after;
    if (task.joins(Join::all)) {
      const auto slowness = [&](TaskId source) {
        return std::pair(-rates_[source], work_up_to[source]);
      };
      sources = {std::ranges::max(task.after, {}, slowness)};
    }
    const auto has_no_thread = [&](TaskId each) { return tasks[each].interrupt; };
    if (task.interrupt || task.every > most_suspensions ||
        std::ranges::any_of(sources, has_no_thread))
      continue;
    for (const TaskId source : sources) resumed_[source].push_back(id);
    awaited_[id] = std::move(sources);
  }
  // One that preempts its source would hold up the wake-ups after its own.
  for (TaskId source = 0; source < tasks.size(); ++source) {
    std::ranges::sort(resumed_[source], {}, [&](TaskId id) {
      return std::tuple(plan.cpu_of(id) == plan.cpu_of(source), plan.priorities[id], id);
    });
  }
}

std::int64_t Wakeups::suspensions(TaskId task) const {
  return awaited_[task].empty() ? 0 : plan_.model.tasks[task].every;
}

Duration Wakeups::period(TaskId id) const {
  const Task& task = plan_.model.tasks[id];
  return task.triggered() ? Duration{std::llround(1 / rates_[id])} : task.period;
}

bool Wakeups::any() const { return !std::ranges::all_of(awaited_, &std::vector<TaskId>::empty); }

std::vector<std::string> Wakeups::warnings() const {
  const std::vector<Task>& tasks = plan_.model.tasks;
  std::vector<std::string> joins;
  std::vector<std::string> timers;
  for (TaskId id = 0; id < tasks.size(); ++id) {
    if (!tasks[id].triggered() || tasks[id].interrupt) continue;
    if (awaited_[id].empty()) {
      timers.push_back(quote(tasks[id].name));
    } else if (tasks[id].joins(Join::all)) {
      joins.push_back(
          fmt::format("{} for {}", quote(tasks[id].name), quote(tasks[awaited_[id].front()].name)));
    }
  }
  std::vector<std::string> found;
  if (any()) {
    found.emplace_back(
        "under rt-app, a trigger is lost if its task has not finished the job before, so the load "
        "can be below the model's");
  }
  if (!joins.empty()) {
    found.push_back("rt-app has no 'join: all', so each waits only for its slowest source: " +
                    listed(joins));
  }
  if (!timers.empty()) {
    found.push_back(
        fmt::format("rt-app cannot follow an interrupt, or an 'every' above {}, so a timer stands "
                    "in for the triggers of {}",
                    most_suspensions, listed(timers)));
  }
  return found;
}

}  // namespace taktmap::deploy
