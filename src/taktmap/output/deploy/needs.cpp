#include "taktmap/output/deploy/needs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/output/deploy/core_needs.hpp"
#include "taktmap/output/deploy/cpu_list.hpp"
#include "taktmap/output/deploy/pipeline_needs.hpp"

namespace taktmap::deploy {
namespace {

using Sentences = std::vector<std::string>;

/// The parts of the platform that are used, and how.
struct Usage {
  std::set<CoreId> cores;
  std::map<AcceleratorId, std::set<TaskId>> users;
  std::set<TaskId> sleepers;

  void add(TaskId task, const Offload& offload) {
    users[offload.accelerator].insert(task);
    if (offload.wait == Wait::suspend) sleepers.insert(task);
  }
};

Usage usage_in(const Model& model, const Deployment& deployment) {
  Usage usage;
  for (TaskId task = 0; task < deployment.size(); ++task) {
    usage.cores.insert(deployment[task].core);
    const std::vector<Place>& places = deployment[task].places;
    for (std::size_t s = 0; s < places.size(); ++s) {
      if (places[s]) usage.add(task, *model.tasks[task].segments[s].offload_to(*places[s]));
    }
  }
  return usage;
}

Usage possible_usage(const Model& model) {
  Usage usage;
  for (CoreId core = 0; core < model.platform.cores.size(); ++core) usage.cores.insert(core);
  for (TaskId task = 0; task < model.tasks.size(); ++task) {
    for (const Segment& segment : model.tasks[task].segments) {
      for (const Offload& offload : segment.offloads) usage.add(task, offload);
    }
  }
  return usage;
}

bool has_interrupts(const Model& model) {
  return std::ranges::any_of(model.tasks, &Task::interrupt);
}

void add_kernel_needs(Sentences& needs, const Model& model, const std::set<CoreId>& used) {
  const Platform& platform = model.platform;
  std::set<int> cpus;
  std::map<CoreTypeId, std::set<int>> cpus_by_type;
  for (const CoreId core : used) {
    cpus.insert(platform.cores[core].cpu);
    cpus_by_type[platform.cores[core].type].insert(platform.cores[core].cpu);
  }
  std::vector<std::string> types;
  for (const auto& [type, own] : cpus_by_type) {
    types.push_back(fmt::format("{} at {}", quote(platform.core_types[type]), cpu_list(own)));
  }
  needs.emplace_back(
      "Real-time threads may take all of a core, where Linux by default leaves them 95%. Turn "
      "throttling off (sysctl kernel.sched_rt_runtime_us=-1) and, from Linux 6.12, the fair server "
      "too (write 0 to /sys/kernel/debug/sched/fair_server/cpuN/runtime). A kernel with "
      "CONFIG_RT_GROUP_SCHED also limits them by cgroup, and gives a new cgroup no time.");
  needs.push_back(
      fmt::format("The cores are isolated (isolcpus={}): no other real-time thread and no device's "
                  "interrupts run on them{}.",
                  cpu_list(cpus), has_interrupts(model) ? ", other than those of the model" : ""));
  needs.push_back(
      fmt::format("Linux numbers the CPUs as the model does ({}), and they keep the clock at which "
                  "the WCETs hold.",
                  join(types, ", ")));
  needs.emplace_back(
      "Memory is locked, and the kernel's own delays and all other work are within the model's "
      "WCETs, jitter and blocking.");
}

void add_chain_needs(Sentences& needs, const Model& model) {
  const std::vector<Chain>& chains = model.chains;
  if (std::ranges::count(chains, Communication::implicit, &Chain::communication) > 0) {
    needs.emplace_back(
        has_pipelines(model)
            ? "The timers that drive a chain without LET, directly or through triggers, are "
              "strictly periodic. Its tasks read as a job starts and publish by its end."
            : "The tasks of a chain without LET are strictly periodic, read as a job starts and "
              "publish "
              "by its end.");
  }
  if (std::ranges::count(chains, Communication::let, &Chain::communication) > 0) {
    needs.emplace_back(
        "The tasks of a LET chain first arrive together, are strictly periodic, read at a job's "
        "arrival and publish at its deadline.");
  }
}

void add_sleeping_need(Sentences& needs, const Model& model, const std::set<TaskId>& sleepers) {
  if (sleepers.empty()) return;
  std::vector<std::string> names;
  for (const TaskId task : sleepers) names.push_back(quote(model.tasks[task].name));
  needs.push_back(
      fmt::format("{} must sleep while {} for an accelerator. CUDA may spin by default: ask it for "
                  "cudaDeviceScheduleBlockingSync, or write 'wait: spin' in the model.",
                  listed(names), names.size() == 1 ? "it waits" : "they wait"));
}

std::string promise_of(Policy policy, std::size_t users) {
  const PolicyTraits& traits = traits_of(policy);
  if (!traits.queues) return "every request at once and at full speed, however many others it has.";
  if (users == 1) return "one request at a time, and only those of its one task.";
  return fmt::format("one request at a time, each to its end, with {} ({}), and nothing else.",
                     traits.order, traits.word);
}

bool has_queue(const Accelerator& accelerator, std::size_t users) {
  return traits_of(accelerator.policy).queues && users > 1;
}

/// Accelerators of which the same is asked share a sentence, since every drop-in repeats them all.
void add_accelerator_needs(Sentences& needs, const Model& model, const Usage& usage) {
  const Platform& platform = model.platform;
  std::map<std::string, std::vector<std::string>> by_promise;
  bool queues = false;
  for (const auto& [id, users] : usage.users) {
    const Accelerator& accelerator = platform.accelerators[id];
    by_promise[promise_of(accelerator.policy, users.size())].push_back(printable(accelerator.name));
    queues = queues || has_queue(accelerator, users.size());
  }
  for (const auto& [promise, names] : by_promise) {
    needs.push_back(
        fmt::format("{} {} {}", listed(names), names.size() == 1 ? "runs" : "each run", promise));
  }
  if (queues) {
    needs.emplace_back(
        "Drivers do not promise that order. Within one process, taktmap's arbiter does.");
  }
  if (queues && (has_interrupts(model) || std::ranges::any_of(model.tasks, &Task::may_block))) {
    needs.emplace_back(
        "Under an arbiter, a request's WCET includes twice the longest time for which interrupts, "
        "spin locks and code without preemption can keep its thread from waking.");
  }
}

Sentences needs_under(const Model& model, const Usage& usage) {
  Sentences needs{
      fmt::format("Each {} is one thread{} that stays on its core, at its priority. {} jobs "
                  "arrive at least a period apart, at any offset, and are ready within its jitter.",
                  model.executors.empty() ? "task" : "executor, and each task outside one,",
                  has_interrupts(model) ? " or interrupt handler" : "",
                  has_pipelines(model) ? "A timer's" : "Its"),
      "The WCETs are true upper bounds, including overheads and contention for memory."};
  add_kernel_needs(needs, model, usage.cores);
  std::ranges::move(core_needs(model, usage.cores), std::back_inserter(needs));
  std::ranges::move(pipeline_needs(model), std::back_inserter(needs));
  add_chain_needs(needs, model);
  if (std::ranges::any_of(model.tasks, &Task::may_offload)) {
    needs.emplace_back("Each task offloads exactly the segments that the deployment says.");
  }
  add_sleeping_need(needs, model, usage.sleepers);
  add_accelerator_needs(needs, model, usage);
  return needs;
}

}  // namespace

Sentences needs_of(const Model& model, const Deployment& deployment) {
  return needs_under(model, usage_in(model, deployment));
}

Sentences needs_of(const Model& model) { return needs_under(model, possible_usage(model)); }

std::vector<AcceleratorId> queued_accelerators(const Model& model, const Deployment& deployment) {
  std::vector<AcceleratorId> queued;
  for (const auto& [id, users] : usage_in(model, deployment).users) {
    if (has_queue(model.platform.accelerators[id], users.size())) queued.push_back(id);
  }
  return queued;
}

}  // namespace taktmap::deploy
