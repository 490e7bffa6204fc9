#include "taktmap/output/deploy/pipeline_needs.hpp"

#include <fmt/core.h>

#include <functional>

#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap::deploy {

std::vector<std::string> pipeline_needs(const Model& model) {
  std::vector<std::string> needs;
  const auto add = [&](fmt::format_string<std::string> pattern,
                       const std::function<bool(const Task&, TaskId)>& applies) {
    std::vector<std::string> names;
    for (TaskId id = 0; id < model.tasks.size(); ++id) {
      if (applies(model.tasks[id], id)) names.push_back(quote(model.tasks[id].name));
    }
    if (!names.empty()) needs.push_back(fmt::format(pattern, listed(std::move(names))));
  };
  const auto successors = successors_of(model);
  const auto executors = executors_by_task(model);
  const std::vector<bool> matched = matched_joins(model);

  add("A task that triggers others ({}) publishes once in each job. Under the jitter analysis that "
      "may be anywhere in the job, but no sooner than its bcet. Under the tight analysis it does "
      "so "
      "as its last action, its bcet is 0, and each later stage of its pipeline that shares its "
      "core is on its thread or strictly below it.",
      [&](const Task&, TaskId id) { return !successors[id].empty(); });
  add("A triggered task ({}) runs only for its sources, and is ready within its jitter of a "
      "trigger. That includes the middleware's delay, so its threads need priorities and cores "
      "that keep to it.",
      [](const Task& task, TaskId) { return task.triggered(); });
  add("A triggered task with a thread of its own ({}) gets a job for every trigger. They queue and "
      "run in the order of their arrival: none is dropped.",
      [&](const Task& task, TaskId id) { return task.triggered() && !executors[id]; });
  add("A join whose sources follow one timer ({}) pairs their k-th messages, and loses none.",
      [&](const Task&, TaskId id) { return matched[id]; });
  add("A join of all of several timers or rates ({}) runs as soon as each source has sent since "
      "its last release, on the newest of each. It does not wait for time stamps to match.",
      [&](const Task& task, TaskId id) { return task.joins(Join::all) && !matched[id]; });
  add("A task with 'every' ({}) runs for exactly each n-th trigger that is sent, not just of those "
      "that it receives.",
      [](const Task& task, TaskId) { return task.every > 1; });
  add("No job of a task with a bcet ({}) takes less than that, even alone, with warm caches or "
      "when it returns early.",
      [](const Task& task, TaskId) { return task.bcet > Duration{}; });

  std::vector<std::string> names;
  for (const Executor& executor : model.executors) names.push_back(quote(executor.name));
  if (names.empty()) return needs;
  needs.push_back(fmt::format(
      "Each executor ({}) is ROS 2's single-threaded one, not a multi-threaded or events executor. "
      "The model lists all its callbacks, hidden ones such as parameter services too, and their "
      "WCETs include its polling. Each subscription has KEEP_LAST(1).",
      listed(std::move(names))));
  return needs;
}

}  // namespace taktmap::deploy
