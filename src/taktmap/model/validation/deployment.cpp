#include <fmt/core.h>

#include "taktmap/model/text.hpp"
#include "taktmap/model/validation/rules.hpp"

namespace taktmap {
namespace {

using validation::Subject;

void check_place(const Platform& platform, const Task& task, const Assignment& assignment,
                 std::size_t index, const Subject& subject) {
  const Segment& segment = task.segments[index];
  const Place place = assignment.places[index];
  const Core& core = platform.cores[assignment.core];
  if (segment.cpu_time(core.type, place)) return;

  const std::string what = task.segments.size() > 1 ? fmt::format("segment {}", index + 1) : "it";
  const std::string type = quote(platform.core_types[core.type]);
  if (!place) {
    subject.fail({"core"}, fmt::format("{} cannot run on core {}: it has no wcet for type {}", what,
                                       quote(core.name), type));
  }
  if (*place >= platform.accelerators.size()) {
    subject.fail({"offload", index}, "an offload's accelerator does not exist");
  }
  const std::string accelerator = quote(platform.accelerators[*place].name);
  if (segment.offload_to(*place) == nullptr) {
    subject.fail({"offload", index},
                 fmt::format("{} has no offload to {} in the model", what, accelerator));
  }
  subject.fail(
      {"core"},
      fmt::format("{} cannot offload to {} from core {}: it has no pre or post for type {}", what,
                  accelerator, quote(core.name), type));
}

void check_thread(const Model& model, const Deployment& deployment, const Executor& executor) {
  const TaskId first = executor.tasks.front();
  for (const TaskId id : executor.tasks) {
    const bool same_core = deployment[id].core == deployment[first].core;
    if (same_core && deployment[id].priority == deployment[first].priority) continue;
    const std::string_view key = same_core ? "priority" : "core";
    Subject{"tasks", id, "task", model.tasks[id].name}.fail(
        {key}, fmt::format("it shares the thread of executor {} with {}, so it needs the same {}",
                           quote(executor.name), quote(model.tasks[first].name), key));
  }
}

}  // namespace

void validate(const Model& model, const Deployment& deployment) {
  if (deployment.size() != model.tasks.size()) {
    throw ValidationError({"tasks"}, fmt::format("the deployment has {} tasks and the model {}",
                                                 deployment.size(), model.tasks.size()));
  }
  for (TaskId id = 0; id < deployment.size(); ++id) {
    const Task& task = model.tasks[id];
    const Assignment& assignment = deployment[id];
    const Subject subject{"tasks", id, "task", task.name};
    if (assignment.core >= model.platform.cores.size()) {
      subject.fail({"core"}, "its core does not exist");
    }
    if (assignment.places.size() != task.segments.size()) {
      subject.fail({"offload"}, fmt::format("offload needs one entry for each segment: {}, not {}",
                                            task.segments.size(), assignment.places.size()));
    }
    for (std::size_t s = 0; s < task.segments.size(); ++s) {
      check_place(model.platform, task, assignment, s, subject);
    }
  }
  for (const Executor& executor : model.executors) check_thread(model, deployment, executor);
}

}  // namespace taktmap
