#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/limits.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/model/validation/rules.hpp"

namespace taktmap::validation {
namespace {

Subject task_subject(const Model& model, TaskId id) {
  return {"tasks", id, "task", model.tasks[id].name};
}

void check_sources(const Model& model, TaskId id,
                   std::vector<std::optional<TaskId>>& last_seen_in) {
  const Task& task = model.tasks[id];
  const Subject subject = task_subject(model, id);
  if (!task.triggered() && task.join) subject.fail({"join"}, "join needs 'after'");
  if (!task.triggered() && task.every != 1) {
    subject.fail({"every"}, "every needs 'after'; a timer just gets a longer period");
  }
  if (task.every < 1 || std::cmp_greater(task.every, limits::every)) {
    subject.fail({"every"}, fmt::format("every must be from 1 to {}", limits::every));
  }
  for (std::size_t i = 0; i < task.after.size(); ++i) {
    const TaskId source = task.after[i];
    if (source >= model.tasks.size()) subject.fail({"after", i}, "a source does not exist");
    if (std::exchange(last_seen_in[source], id) == id) {
      subject.fail({"after", i},
                   fmt::format("after: {} is given twice", quote(model.tasks[source].name)));
    }
  }
  if (task.after.size() > 1 && !task.join) {
    subject.fail({"after"},
                 "with several sources it needs 'join: any', for a job at each of their ends, or "
                 "'join: all', to wait for all of them");
  }
}

void check_cycles(const Model& model, const std::vector<TaskId>& order) {
  if (order.size() == model.tasks.size()) return;
  std::vector<bool> ordered(model.tasks.size());
  for (const TaskId task : order) ordered[task] = true;
  // Each task without a place has a source without one, so following those ends in a cycle.
  std::vector<bool> visited(model.tasks.size());
  std::vector<TaskId> walk;
  auto task =
      static_cast<TaskId>(std::find(ordered.begin(), ordered.end(), false) - ordered.begin());
  for (; !visited[task]; task = *std::ranges::find_if(model.tasks[task].after,
                                                      [&](TaskId s) { return !ordered[s]; })) {
    visited[task] = true;
    walk.push_back(task);
  }
  std::vector<std::string> names{quote(model.tasks[task].name)};
  for (; walk.back() != task; walk.pop_back())
    names.push_back(quote(model.tasks[walk.back()].name));
  task_subject(model, task)
      .fail({"after"},
            fmt::format("{} a cycle. Take one 'after' out: a chain can still sample that input",
                        names.size() == 1 ? "it is after itself, which is"
                                          : listed(names) + " trigger each other in"));
}

void check_periods_and_streams(const Model& model, const std::vector<TaskId>& order) {
  std::vector<std::size_t> streams(model.tasks.size(), 1);
  for (const TaskId id : order) {
    const Task& task = model.tasks[id];
    if (!task.triggered()) continue;
    const Wide period = derived_period(model, task);
    if (period > max_time.ns() && task.every > 1) {
      task_subject(model, id).fail({"every"}, "its derived period is above the limit of 36 years");
    }
    // A source's period that is out of range has an error of its own.
    if (period != task.period.ns() && period > 0 && period <= max_time.ns()) {
      task_subject(model, id).fail(
          {"period"}, fmt::format("its period must be the derived one, {}: call derive_periods",
                                  to_string(Duration::checked(period))));
    }
    std::size_t count = 0;
    for (const TaskId source : task.after)
      count = task.join == Join::any ? count + streams[source] : std::max(count, streams[source]);
    if (count > limits::streams_per_task) {
      task_subject(model, id).fail(
          {"after"}, fmt::format("timers reach it in {} ways, and the limit is {}", count,
                                 limits::streams_per_task));
    }
    streams[id] = count;
  }
}

}  // namespace

void check_triggers(const Model& model) {
  std::vector<std::optional<TaskId>> last_seen_in(model.tasks.size());
  for (TaskId id = 0; id < model.tasks.size(); ++id) check_sources(model, id, last_seen_in);
  if (std::ranges::none_of(model.tasks, &Task::triggered)) return;
  const std::vector<TaskId> order = in_trigger_order(model);
  check_cycles(model, order);
  check_periods_and_streams(model, order);
}

// The limit on their times keeps every jitter that is passed on within 64 bits.
void check_pipeline_sizes(const Model& model) {
  if (!has_pipelines(model)) return;
  for (const std::vector<TaskId>& pipeline : pipelines_in(model)) {
    const Subject subject = task_subject(model, pipeline.back());
    if (pipeline.size() > limits::tasks_per_pipeline) {
      subject.fail({"after"},
                   fmt::format("triggers connect it with {} other tasks, and the limit is "
                               "{} tasks in one pipeline",
                               pipeline.size() - 1, limits::tasks_per_pipeline));
    }
    Wide total = 0;
    for (const TaskId id : pipeline)
      total += Wide{model.tasks[id].period.ns()} + model.tasks[id].deadline.ns();
    if (total > max_time.ns()) {
      subject.fail({"after"},
                   "the periods and deadlines of its pipeline add up to more than 36 years");
    }
  }
}

void check_executors(const Model& model) {
  check_count("executors", model.executors.size(), limits::executors);
  UniqueNames names(model.executors.size());
  std::vector<std::optional<std::size_t>> owners(model.tasks.size());
  for (std::size_t id = 0; id < model.executors.size(); ++id) {
    const Executor& executor = model.executors[id];
    const Subject subject{"executors", id, "executor", executor.name};
    names.add(subject);
    if (executor.tasks.empty()) subject.fail({"tasks"}, "it has no tasks");
    for (std::size_t i = 0; i < executor.tasks.size(); ++i) {
      const TaskId task = executor.tasks[i];
      if (task >= model.tasks.size()) subject.fail({"tasks", i}, "one of its tasks does not exist");
      const std::string name = quote(model.tasks[task].name);
      if (model.tasks[task].interrupt) {
        subject.fail({"tasks", i},
                     fmt::format("{} is an interrupt, and so runs on no thread", name));
      }
      if (const auto owner = std::exchange(owners[task], id)) {
        subject.fail({"tasks", i}, fmt::format("task {} is already in executor {}", name,
                                               quote(model.executors[*owner].name)));
      }
    }
  }
}

}  // namespace taktmap::validation
