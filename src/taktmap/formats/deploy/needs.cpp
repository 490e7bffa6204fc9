#include "taktmap/formats/deploy/needs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "taktmap/model/text.hpp"

namespace taktmap::deploy {
namespace {

/// As the kernel's parameters take them: "0,2-5".
std::string cpu_list(const std::set<int>& cpus) {
  std::vector<std::string> runs;
  for (auto next = cpus.begin(); next != cpus.end();) {
    const int first = *next;
    int last = first;
    while (++next != cpus.end() && *next - 1 == last) last = *next;
    runs.push_back(first == last ? std::to_string(first) : fmt::format("{}-{}", first, last));
  }
  return join(runs, ",");
}

std::vector<std::set<TaskId>> accelerator_users(const Model& model, const Deployment& deployment) {
  std::vector<std::set<TaskId>> users(model.platform.accelerators.size());
  for (TaskId task = 0; task < deployment.size(); ++task) {
    for (const Place& place : deployment[task].places) {
      if (place) users[*place].insert(task);
    }
  }
  return users;
}

std::string accelerator_need(const Accelerator& accelerator, std::size_t users) {
  const std::string name = quote(accelerator.name);
  if (accelerator.policy == Policy::no_contention) {
    return fmt::format("No request to {} waits for another.", name);
  }
  if (users == 1) return fmt::format("Nothing but its one task uses {}.", name);
  return fmt::format(
      "Requests reach {} one at a time, {}, and nothing else uses it. Drivers do not promise "
      "that; within one process, taktmap's arbiter does.",
      name, accelerator.policy == Policy::round_robin ? "round-robin" : "by priority");
}

}  // namespace

std::vector<std::string> needs_of(const Model& model, const Deployment& deployment) {
  const Platform& platform = model.platform;
  std::set<int> cpus;
  std::vector<std::set<int>> cpus_by_type(platform.core_types.size());
  for (const Assignment& assignment : deployment) {
    const Core& core = platform.cores[assignment.core];
    cpus.insert(core.cpu);
    cpus_by_type[core.type].insert(core.cpu);
  }
  std::vector<std::string> types;
  for (CoreTypeId type = 0; type < cpus_by_type.size(); ++type) {
    if (cpus_by_type[type].empty()) continue;
    types.push_back(
        fmt::format("{} at {}", quote(platform.core_types[type]), cpu_list(cpus_by_type[type])));
  }
  std::vector<std::string> needs{"Each task is one thread that keeps to its period and its WCET."};
  needs.emplace_back(
      "Real-time throttling is off (sysctl kernel.sched_rt_runtime_us=-1). By default, real-time "
      "threads get only 95% of a core.");
  needs.push_back(
      fmt::format("The cores are isolated (isolcpus={}): no other real-time thread and no device's "
                  "interrupts run on them.",
                  cpu_list(cpus)));
  needs.push_back(
      fmt::format("Linux numbers the CPUs as the model does ({}), and they keep the clock at which "
                  "the WCETs hold.",
                  join(types, ", ")));
  needs.emplace_back(
      "Memory is locked, and the kernel's own delays are within the model's WCETs, jitter and "
      "blocking.");
  if (std::ranges::count(model.chains, Communication::implicit, &Chain::communication) > 0) {
    needs.emplace_back(
        "The tasks of a chain without LET are strictly periodic, read as a job starts and publish "
        "by its end.");
  }
  if (std::ranges::count(model.chains, Communication::let, &Chain::communication) > 0) {
    needs.emplace_back(
        "The tasks of a LET chain first arrive together, are strictly periodic, read at a job's "
        "arrival and publish at its deadline.");
  }
  if (std::ranges::any_of(model.tasks, &Task::may_offload)) {
    needs.emplace_back("Each task offloads exactly the segments that the deployment says.");
  }
  const auto users = accelerator_users(model, deployment);
  for (AcceleratorId id = 0; id < users.size(); ++id) {
    if (users[id].empty()) continue;
    needs.push_back(accelerator_need(platform.accelerators[id], users[id].size()));
  }
  return needs;
}

std::vector<AcceleratorId> queued_accelerators(const Model& model, const Deployment& deployment) {
  const auto users = accelerator_users(model, deployment);
  std::vector<AcceleratorId> queued;
  for (AcceleratorId id = 0; id < users.size(); ++id) {
    const bool has_queue = model.platform.accelerators[id].policy != Policy::no_contention;
    if (has_queue && users[id].size() > 1) queued.push_back(id);
  }
  return queued;
}

}  // namespace taktmap::deploy
