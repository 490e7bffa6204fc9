#include "taktmap/model/descriptions.hpp"

#include <fmt/core.h>

namespace taktmap {

std::vector<Described> descriptions_in(const Model& model) {
  std::vector<Described> all;
  const auto add = [&](std::string_view kind, const std::string& name, const auto& part) {
    if (!part.description.empty()) all.push_back({kind, name, part.description});
  };
  const std::vector<Accelerator>& accelerators = model.platform.accelerators;
  add("model", model.name, model);
  for (const Core& core : model.platform.cores) add("core", core.name, core);
  for (const Accelerator& each : accelerators) add("accelerator", each.name, each);
  for (const Lock& lock : model.locks) add("lock", lock.name, lock);
  for (const Task& task : model.tasks) {
    add("task", task.name, task);
    for (const LockUse& use : task.locks) {
      add("lock", model.locks[use.lock].name + " in " + task.name, use);
    }
    for (std::size_t s = 0; s < task.segments.size(); ++s) {
      const std::string name = fmt::format("{}, segment {}", task.name, s + 1);
      add("segment", name, task.segments[s]);
      for (const Offload& offload : task.segments[s].offloads) {
        add("offload", name + " on " + accelerators[offload.accelerator].name, offload);
      }
    }
  }
  for (const Executor& executor : model.executors) add("executor", executor.name, executor);
  for (const Chain& chain : model.chains) add("chain", chain.name, chain);
  for (std::size_t index = 0; index < model.constraints.size(); ++index) {
    add("constraint", std::to_string(index + 1), model.constraints[index]);
  }
  return all;
}

}  // namespace taktmap
