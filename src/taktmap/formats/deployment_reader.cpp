#include "taktmap/formats/deployment_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "taktmap/formats/files.hpp"
#include "taktmap/formats/model_file/keys.hpp"
#include "taktmap/formats/numbers.hpp"
#include "taktmap/formats/yaml/names.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap {
namespace {

using yaml::Field;
using yaml::Fields;

// The choices, and then what a saved result holds besides.
constexpr auto file_keys = std::to_array<std::string_view>(
    {"tasks", "format", "status", "analysis", "policy", "wcet_scale", "objective", "stop", "chains",
     "violations", "start", "description"});
constexpr auto task_keys = std::to_array<std::string_view>(
    {"name", "core", "priority", "offload", "response_ns", "suspension_ns", "deadline_ns", "miss",
     "executor", "description"});

class DeploymentReader {
 public:
  explicit DeploymentReader(const Model& model)
      : model_(model),
        tasks_("task", model.tasks),
        cores_("core", model.platform.cores),
        accelerators_("accelerator", model.platform.accelerators),
        deployment_(model.tasks.size()),
        entries_(model.tasks.size()) {
    for (const Executor& executor : model.executors) {
      tasks_.explain(
          executor.name,
          "an executor, not a task: list each of its callbacks, with one core and one priority");
    }
  }

  Deployment read(const Field& root) {
    if (find(*root.node, "cores") != nullptr) {
      fail(*root.node, "this is a model, and a deployment is needed here");
    }
    const Field list = Fields(root, file_keys).required("tasks");
    const std::vector<Field> items = list.items();
    if (items.empty()) fail(*list.node, "the file holds no deployment: it lists no tasks");
    yaml::for_each("task", items, [&](const Field& entry) { assign(entry); });
    add_unlisted_interrupts(*list.node);
    add_unlisted_relays(*list.node);
    require_every_task(list);
    try {
      validate(model_, deployment_);
    } catch (const ValidationError& error) {
      const Path& path = error.path();
      fail(follow(*entries_[std::get<std::size_t>(path.at(1))], std::span(path).subspan(2)),
           error.cause());
    }
    return std::move(deployment_);
  }

 private:
  void assign(const Field& entry) {
    const Fields fields(entry, task_keys);
    const Field name = fields.required("name");
    const TaskId task = tasks_.at(name);
    if (std::exchange(entries_[task], entry.node) != nullptr) {
      fail(*name.node, "the name is given twice");
    }
    Assignment& assignment = deployment_[task];
    assignment.core = cores_.at(fields.required("core"));
    assignment.priority = fields.required("priority").parse(parse_integer, -INT64_MAX, INT64_MAX);
    const auto offload = fields.optional("offload");
    if (!offload) {
      assignment.places = needed_places(model_.tasks[task], assignment.core, entry);
      return;
    }
    for (const Field& place : offload->items()) {
      const bool on_core = place.node->is_null() || place.node->is_blank();
      assignment.places.push_back(on_core ? Place{} : accelerators_.at(place));
    }
  }

  /// Offloads only the segments that cannot run on the core.
  [[nodiscard]] std::vector<Place> needed_places(const Task& task, CoreId core,
                                                 const Field& entry) const {
    const CoreTypeId type = model_.platform.cores[core].type;
    std::vector<Place> places;
    for (const Segment& segment : task.segments) {
      std::vector<Place> possible = segment.places();
      const Place first = possible.front();
      std::erase_if(possible, [&](Place place) { return !segment.cpu_time(type, place); });
      if (possible.size() > 1 && possible.front()) {
        fail(*entry.node, fmt::format("segment {} must be offloaded and has several accelerators: "
                                      "choose one with 'offload'",
                                      places.size() + 1));
      }
      places.push_back(possible.empty() ? first : possible.front());  // `validate` says why not.
    }
    return places;
  }

  /// Release 0.1 made no tasks of an Amalthea model's interrupt routines, so its results list none.
  /// Each has one core, and a priority that all of them share covers every order among them.
  void add_unlisted_interrupts(const yaml::Node& list) {
    std::int64_t highest = INT64_MIN;
    for (TaskId id = 0; id < entries_.size(); ++id) {
      if (entries_[id] == nullptr) continue;
      if (model_.tasks[id].interrupt) return;
      highest = std::max(highest, deployment_[id].priority);
    }
    for (TaskId id = 0; id < entries_.size() && highest < INT64_MAX; ++id) {
      const Task& task = model_.tasks[id];
      if (!task.interrupt || task.cores.size() != 1 || task.may_offload()) continue;
      deployment_[id] = {task.cores.front(), highest + 1, std::vector<Place>(task.segments.size())};
      entries_[id] = &list;
    }
  }

  /// An interrupt that takes no time and only triggers a task on its core, as the reader of
  /// Amalthea makes them, leaves nothing to choose: it goes above all others.
  void add_unlisted_relays(const yaml::Node& list) {
    const std::int64_t highest = std::ranges::max(deployment_, {}, &Assignment::priority).priority;
    for (const auto& [kind, tasks, description] : model_.constraints) {
      const Task& relay = model_.tasks[tasks[0]];
      if (kind != Constraint::Kind::together || entries_[tasks[0]] != nullptr ||
          entries_[tasks[1]] == nullptr || !relay.interrupt || relay.may_offload() ||
          relay.least_work() > Duration{} || !triggers(model_, tasks[0], tasks[1])) {
        continue;
      }
      deployment_[tasks[0]] = {deployment_[tasks[1]].core, std::min(highest, INT64_MAX - 1) + 1,
                               std::vector<Place>(relay.segments.size())};
      entries_[tasks[0]] = &list;
    }
  }

  void require_every_task(const Field& list) const {
    const auto missing = std::ranges::count(entries_, nullptr);
    if (missing == 0) return;
    const auto first = static_cast<TaskId>(std::ranges::find(entries_, nullptr) - entries_.begin());
    fail(*list.node,
         fmt::format("task {} of the model is missing{}", quote(model_.tasks[first].name),
                     missing > 1 ? fmt::format(", and {} more", missing - 1) : ""));
  }

  const Model& model_;
  yaml::Names tasks_;
  yaml::Names cores_;
  yaml::Names accelerators_;
  Deployment deployment_;
  std::vector<const yaml::Node*> entries_;  ///< By task.
};

}  // namespace

Deployment parse_deployment(const Model& model, std::string_view bytes, const std::string& file) {
  const auto read = [&](const Field& root) { return DeploymentReader(model).read(root); };
  return yaml::read_document(bytes, file, read, model_file::list_limits);
}

Deployment load_deployment(const Model& model, const std::filesystem::path& path) {
  return parse_deployment(model, read_file(path), path.string());
}

}  // namespace taktmap
