#include "taktmap/model/triggers.hpp"

#include <algorithm>
#include <optional>

#include "taktmap/model/disjoint_sets.hpp"

namespace taktmap {

bool has_pipelines(const Model& model) {
  return !model.executors.empty() || std::ranges::any_of(model.tasks, &Task::triggered);
}

bool triggers(const Model& model, TaskId producer, TaskId consumer) {
  return std::ranges::count(model.tasks[consumer].after, producer) > 0;
}

std::vector<std::vector<TaskId>> successors_of(const Model& model) {
  std::vector<std::vector<TaskId>> successors(model.tasks.size());
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    for (const TaskId source : model.tasks[task].after) successors[source].push_back(task);
  }
  return successors;
}

std::vector<TaskId> in_trigger_order(const Model& model) {
  const std::vector<std::vector<TaskId>> successors = successors_of(model);
  std::vector<std::size_t> sources_left;
  std::vector<TaskId> order;
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    sources_left.push_back(model.tasks[task].after.size());
    if (sources_left.back() == 0) order.push_back(task);
  }
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const TaskId next : successors[order[done]]) {
      if (--sources_left[next] == 0) order.push_back(next);
    }
  }
  return order;
}

std::vector<std::vector<TaskId>> pipelines_in(const Model& model) {
  DisjointSets connected(model.tasks.size());
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    for (const TaskId source : model.tasks[task].after) connected.unite(task, source);
  }
  return connected.groups();
}

Wide derived_period(const Model& model, const Task& task) {
  const auto [shortest, longest] = std::ranges::minmax(
      task.after, {}, [&](TaskId source) { return model.tasks[source].period; });
  return Wide{task.every} * model.tasks[task.join == Join::any ? shortest : longest].period.ns();
}

void derive_periods(Model& model) {
  for (const TaskId id : in_trigger_order(model)) {
    Task& task = model.tasks[id];
    if (!task.triggered()) continue;
    const Duration period =
        Duration::checked(std::clamp<Wide>(derived_period(model, task), 0, max_time.ns()));
    if (task.deadline == task.period) task.deadline = period;
    task.period = period;
  }
}

std::vector<bool> matched_joins(const Model& model) {
  std::vector<bool> matched(model.tasks.size());
  std::vector<std::optional<TaskId>> timers(model.tasks.size());  // The one that each follows.
  for (const TaskId id : in_trigger_order(model)) {
    const Task& task = model.tasks[id];
    const auto like_first = [&](TaskId source) {
      return timers[source] && timers[source] == timers[task.after.front()] &&
             model.tasks[source].period == model.tasks[task.after.front()].period;
    };
    matched[id] = task.joins(Join::all) && std::ranges::all_of(task.after, like_first);
    if (!task.triggered()) timers[id] = id;
    if (task.after.size() == 1 || matched[id]) timers[id] = timers[task.after.front()];
  }
  return matched;
}

std::vector<double> arrival_rates(const Model& model) {
  std::vector<double> rates(model.tasks.size());
  for (const TaskId id : in_trigger_order(model)) {
    const Task& task = model.tasks[id];
    double rate = task.triggered() ? rates[task.after.front()] : ratio(Duration{1}, task.period);
    for (std::size_t i = 1; i < task.after.size(); ++i) {
      const double other = rates[task.after[i]];
      rate = task.join == Join::any ? rate + other : std::min(rate, other);
    }
    rates[id] = rate / static_cast<double>(task.every);
  }
  return rates;
}

}  // namespace taktmap
