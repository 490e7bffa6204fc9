// Only the keys that every version of the thread configurator reads alike.

#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>

#include "taktmap/formats/deploy/settings.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::deploy {
namespace {

bool is_callback_group(std::string_view id) {
  return id.starts_with('/') && id.find('@') != std::string_view::npos;
}

}  // namespace

Settings ros2_settings(const Plan& plan) {
  std::string text = plan.heading() + "\ncallback_groups:\n";
  std::map<std::string_view, TaskId> owners;
  std::vector<std::string_view> placeholders;
  for (TaskId task = 0; task < plan.ids.size(); ++task) {
    const std::string& id = plan.ids[task];
    if (const auto [owner, is_new] = owners.emplace(id, task); !is_new) {
      throw InputError(fmt::format("tasks {} and {} have one id, and each needs its own thread",
                                   quote(plan.model.tasks[owner->second].name),
                                   quote(plan.model.tasks[task].name)));
    }
    if (!is_callback_group(id)) placeholders.emplace_back(id);
    text += fmt::format(
        "  {}  - id: {}{}\n    affinity: [{}]\n    policy: SCHED_FIFO\n    priority: {}\n",
        plan.comment_on(task), printable(nlohmann::json(id).dump()),
        is_callback_group(id) ? "" : " # replace with the id from the --prerun template",
        plan.cpu_of(task), plan.priorities[task]);
  }
  Settings settings{.files = {{"threads.yaml", text + "non_ros_threads: []\n"}}};
  if (!placeholders.empty()) {
    settings.warnings.push_back(fmt::format(
        "the file has {}, such as {}, that no callback group will match. Take the ids, such as "
        "'/node@Timer(10000000)', from the template of the configurator's --prerun",
        counted(placeholders.size(), "id"), quote(placeholders.front())));
  }
  return settings;
}

}  // namespace taktmap::deploy
