// A task's blocking is one figure for all cores and all priorities, so each term here is the worst
// over the cores that the task may use.

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "taktmap/formats/amalthea/read/interrupts.hpp"
#include "taktmap/formats/amalthea/read/items.hpp"
#include "taktmap/formats/amalthea/read/system.hpp"

namespace taktmap::amalthea {
namespace {

/// The tasks whose OSEK task group has another member. Being alone in one changes nothing.
std::set<Node> grouped_tasks(const System& system) {
  std::map<std::string_view, std::set<Node>> groups;
  for (const auto& [task, allocations] : system.scheduling.allocations) {
    if (system.reading.omitted.contains(task)) continue;
    for (const Allocation& allocation : allocations) {
      if (allocation.task_group) groups[*allocation.task_group].insert(task);
    }
  }
  std::set<Node> tasks;
  for (const auto& [name, members] : groups) {
    if (members.size() > 1) tasks.insert(members.begin(), members.end());
  }
  return tasks;
}

bool is_preemptive(System& system, Node task) {
  if (resists_preemption(task)) return false;
  if (attribute(task, "preemption") != "preemptive") {
    system.reading.account.assume(task, "preemptive, as nothing else is stated");
  }
  return true;
}

/// The longest that a task may keep a core from a more urgent one, by core type.
std::vector<Duration> longest_hold(System& system, TaskId id, const std::set<Node>& grouped) {
  const TaskSource& source = system.software.sources[id];
  const Task& task = system.software.tasks[id];
  std::vector<Duration> hold(system.hardware.platform.core_types.size());
  std::vector<Node> parts = source.callees;
  parts.push_back(source.node);
  std::erase(parts, Node());
  const bool preemptive =
      is_preemptive(system, source.node) &&
      std::ranges::none_of(parts, [&](Node part) { return grouped.contains(part); });
  for (const Node part : parts) {
    if (preemptive && resists_preemption(part)) {
      system.reading.account.assume(part, "on a core, it is preempted as its caller is");
    }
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

}  // namespace

void apply_blocking(System& system) {
  const std::vector<Interrupt> interrupts = read_interrupts(system);
  const std::vector<Core>& cores = system.hardware.platform.cores;
  std::vector<Task>& tasks = system.software.tasks;
  const auto may_run = [&](const Task& task, CoreId core) {
    return task.allows(core) && task.least_cpu_time(cores[core].type);
  };

  const std::set<Node> grouped = grouped_tasks(system);
  std::vector<Holds> holds;
  for (TaskId id = 0; id < tasks.size(); ++id) {
    const std::vector<Duration> hold = longest_hold(system, id, grouped);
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
