// A task's blocking is one figure for all cores and all priorities, so each term here is the worst
// over the cores that the task may use.

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "taktmap/formats/amalthea/read/stimuli.hpp"
#include "taktmap/formats/amalthea/read/system.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

struct Interrupt {
  Arrivals arrivals;
  CostByType wcet;
  std::vector<bool> cores;
};

/// Every core, unless the mapping says where the routine's controller works.
std::vector<bool> cores_of_routine(System& system, Node routine) {
  const Scope& scope = system.reading.scope;
  std::vector<bool> cores(system.hardware.cores.size());
  bool placed = false;
  for (const Node allocation : scope.all("mappingModel", "isrAllocation")) {
    if (scope.target(allocation, "isr") != routine) continue;
    const auto& units = system.scheduling.responsibilities[scope.target(allocation, "controller")];
    if (units.empty()) cores.assign(cores.size(), true);
    placed = true;
    for (const Node unit : units) {
      const auto core = system.hardware.core_ids.find(unit);
      if (core != system.hardware.core_ids.end()) cores[core->second] = true;
    }
  }
  if (!placed) cores.assign(cores.size(), true);
  return cores;
}

std::vector<Interrupt> read_interrupts(System& system) {
  Account& account = system.reading.account;
  std::vector<Interrupt> interrupts;
  for (const Node routine : system.reading.kept("swModel", "isrs")) {
    const Activity& activity = system.activities.of(routine);
    const auto arrivals = read_arrivals(system.reading, routine);
    if (!arrivals || !activity.bounded) continue;
    Interrupt interrupt{*arrivals, system.hardware.on_cores(activity.total),
                        cores_of_routine(system, routine)};
    bool has_cost = activity.has_cost;
    for (CoreId core = 0; core < interrupt.cores.size(); ++core) {
      const CoreTypeId type = system.hardware.platform.cores[core].type;
      has_cost = has_cost && (!interrupt.cores[core] || interrupt.wcet[type]);
    }
    if (!has_cost) {
      account.stop(routine,
                   "no execution time on a core that it may interrupt: add its ticks, or "
                   "leave it out with --omit");
      continue;
    }
    account.assume(routine,
                   "all that it can take within a deadline counts as blocking, for each "
                   "task that may share its core; --wcet-scale does not scale that");
    interrupts.push_back(std::move(interrupt));
  }
  return interrupts;
}

bool is_preemptive(System& system, const TaskSource& source) {
  const std::string_view stated = attribute(source.node, "preemption");
  if (stated.empty() || stated == "_undefined_") {
    system.reading.account.assume(source.node, "preemptive, as nothing else is stated");
  } else if (stated != "preemptive") {
    return false;
  }
  return std::ranges::none_of(system.scheduling.allocations_of(source.node),
                              &Allocation::in_task_group);
}

/// The longest that a task may keep a core from a more urgent one, by core type.
std::vector<Duration> longest_hold(System& system, TaskId id) {
  const TaskSource& source = system.software.sources[id];
  const Task& task = system.software.tasks[id];
  std::vector<Duration> hold(system.hardware.platform.core_types.size());
  std::vector<Node> parts = source.callees;
  parts.push_back(source.node);
  std::erase(parts, Node());
  const bool preemptive = is_preemptive(system, source);
  for (const Node part : parts) {
    const Activity& activity = system.activities.of(part);
    for (CoreTypeId type = 0; type < activity.uninterruptible.size(); ++type) {
      hold[type] += activity.uninterruptible[type];
    }
  }
  for (const Segment& segment : preemptive ? std::vector<Segment>() : task.segments) {
    if (std::ranges::count(segment.offloads, Wait::spin, &Offload::wait) > 0) {
      system.reading.account.stop(
          source.node,
          "it spins and cannot be preempted, which no analysis here covers: "
          "make the wait passive, or leave it out with --omit");
    }
    for (CoreTypeId type = 0; type < hold.size(); ++type) {
      std::optional<Duration> longest;
      for (const Place place : segment.places()) {
        longest = std::max(longest, segment.cpu_time(type, place));
      }
      hold[type] += longest.value_or(Duration{});
    }
  }
  if (std::ranges::any_of(hold, [](Duration time) { return time > Duration{}; })) {
    system.reading.account.assume(
        source.node,
        "its longest stretch without preemption counts as blocking, for each other "
        "task that may share its core; --wcet-scale does not scale that");
  }
  return hold;
}

/// The two longest holds of one core, which is enough to know the longest by any other task.
struct Holds {
  Duration longest;
  TaskId holder = 0;
  Duration second;

  void add(TaskId task, Duration time) {
    second = std::max(second, std::min(longest, time));
    if (time > longest) std::tie(longest, holder) = std::pair(time, task);
  }
  [[nodiscard]] Duration against(TaskId task) const { return task == holder ? second : longest; }
};

/// A ceiling or a spinlock can hold up tasks that never touch it, so one user is enough to stop.
void check_semaphores(System& system) {
  const Scope& scope = system.reading.scope;
  if (!system.activities.uses_semaphores()) return;
  std::map<Node, std::vector<Node>> users;
  for (const char* tag : {"tasks", "isrs"}) {
    for (const Node process : system.reading.kept("swModel", tag)) {
      for (const Node item : items_reached(scope, {process}, "SemaphoreAccess")) {
        std::vector<Node>& known = users[scope.required(item, "semaphore", "Semaphore")];
        if (known.empty() || known.back() != process) known.push_back(process);
      }
    }
  }
  for (const Node semaphore : system.reading.kept("osModel", "semaphores")) {
    if (!users.contains(semaphore)) continue;
    system.reading.account.stop(
        semaphore, fmt::format("the delay by its users {} has no bound here: import the model with "
                               "it in --omit, and state each task's blocking in the result",
                               names_of(users[semaphore])));
  }
}

}  // namespace

void apply_blocking(System& system) {
  check_semaphores(system);
  const std::vector<Interrupt> interrupts = read_interrupts(system);
  const std::vector<Core>& cores = system.hardware.platform.cores;
  std::vector<Task>& tasks = system.software.tasks;
  const auto may_run = [&](const Task& task, CoreId core) {
    return task.allows(core) && task.least_cpu_time(cores[core].type);
  };

  std::vector<Holds> holds;
  for (TaskId id = 0; id < tasks.size(); ++id) {
    const std::vector<Duration> hold = longest_hold(system, id);
    if (std::ranges::count(hold, Duration{}) == std::ssize(hold)) continue;
    holds.resize(cores.size());
    for (CoreId core = 0; core < cores.size(); ++core) {
      if (may_run(tasks[id], core)) holds[core].add(id, hold[cores[core].type]);
    }
  }
  if (holds.empty() && interrupts.empty()) return;
  holds.resize(cores.size());
  for (TaskId id = 0; id < tasks.size(); ++id) {
    Wide worst = 0;
    for (CoreId core = 0; core < cores.size(); ++core) {
      if (!may_run(tasks[id], core)) continue;
      Wide delay = holds[core].against(id).ns();
      for (const auto& [arrivals, wcet, interrupted] : interrupts) {
        if (!interrupted[core] || delay > max_time.ns()) continue;
        delay += Wide{ceil_div(tasks[id].deadline + arrivals.jitter, arrivals.period)} *
                 wcet[cores[core].type]->ns();
      }
      worst = std::max(worst, delay);
    }
    tasks[id].blocking += Duration::checked(std::min<Wide>(worst, max_time.ns()));
  }
}

}  // namespace taktmap::amalthea
