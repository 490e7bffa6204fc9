#include "taktmap/formats/amalthea/read/interrupts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "taktmap/formats/amalthea/document/properties.hpp"
#include "taktmap/formats/amalthea/document/quantities.hpp"
#include "taktmap/model/limits.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

/// With the allocation that leads there. Every core, unless the mapping says where the routine's
/// controller works.
std::map<CoreId, Node> cores_of_routine(const Scope& scope, const Hardware& hardware,
                                        const Scheduling& scheduling, Node routine) {
  const auto stated = scheduling.routine_allocations.find(routine);
  std::map<CoreId, Node> cores;
  for (const Node allocation :
       stated != scheduling.routine_allocations.end() ? stated->second : std::vector<Node>(1)) {
    const auto served = scheduling.responsibilities.find(scope.target(allocation, "controller"));
    const bool is_known = served != scheduling.responsibilities.end() && !served->second.empty();
    for (const Node unit : is_known ? served->second : hardware.cores) {
      const auto core = hardware.core_ids.find(unit);
      if (core != hardware.core_ids.end()) cores.emplace(core->second, allocation);
    }
  }
  return cores;
}

/// A routine that is late only by a deadline of our own making would hide every answer. No busy
/// window that ends in time for some task is longer than this.
void set_missing_deadlines(Reading& reading, const Requirements& requirements, Software& software) {
  Duration longest;
  for (const Task& task : software.tasks) longest = std::max({longest, task.deadline, task.period});
  for (TaskId id = 0; id < software.tasks.size(); ++id) {
    Task& task = software.tasks[id];
    const Node node = software.sources[id].node;
    if (!task.interrupt || requirements.deadline_of(node) ||
        software.sources[id].timing.deadline_binds)
      continue;
    task.deadline = std::min(longest + task.jitter, max_time);
    reading.account.assume(
        node, fmt::format("no requirement gives a deadline, so it may take {}, the model's "
                          "longest, and no interrupt is lost meanwhile",
                          to_string(longest)));
  }
}

/// Amalthea lets a task and a routine have one name.
void make_names_unique(Software& software) {
  std::set<std::string> names;
  for (Task& task : software.tasks) {
    while (!names.insert(canonical(task.name)).second && task.interrupt) task.name += "_isr";
  }
}

void restore_positions(const Scope& scope, Software& software) {
  const auto parse = [](auto text) { return parse_integer(text, 0, std::int64_t{limits::tasks}); };
  std::multimap<TaskId, TaskId> recorded;
  std::vector<TaskId> order;
  for (TaskId id = 0; id < software.tasks.size(); ++id) {
    const auto position = scope.parsed_property(software.sources[id].node, key::position, parse);
    if (position) {
      recorded.emplace(static_cast<TaskId>(*position), id);
    } else {
      order.push_back(id);
    }
  }
  if (recorded.empty()) return;
  for (const auto& [position, id] : recorded) {
    order.insert(order.begin() + static_cast<std::ptrdiff_t>(std::min(position, order.size())), id);
  }
  std::vector<Task> tasks;
  std::vector<TaskSource> sources;
  for (const TaskId id : order) {
    tasks.push_back(std::move(software.tasks[id]));
    sources.push_back(std::move(software.sources[id]));
  }
  software.tasks = std::move(tasks);
  software.sources = std::move(sources);
}

}  // namespace

std::size_t copies_of_routine(const Scope& scope, const Hardware& hardware,
                              const Scheduling& scheduling, Node routine) {
  if (is_marked(scope, routine, key::movable)) return 1;
  return cores_of_routine(scope, hardware, scheduling, routine).size();
}

void add_routine(Reading& reading, const Hardware& hardware, const Scheduling& scheduling,
                 Task routine, TaskSource source, Software& software) {
  const Scope& scope = reading.scope;
  const Node node = source.node;
  const auto cores = cores_of_routine(scope, hardware, scheduling, node);
  routine.interrupt = true;
  RoutineSource& where = source.routine.emplace();
  where.movable = is_marked(scope, node, key::movable);
  const auto add_on = [&](std::optional<CoreId> core, Node allocation) {
    where.core = core;
    where.allocation = allocation;
    where.priority = integer_of(scope, allocation, "priority");
    software.tasks.push_back(routine);
    software.sources.push_back(source);
  };
  if (where.movable) {
    if (cores.size() == 1) return add_on(cores.begin()->first, cores.begin()->second);
    return add_on(std::nullopt, cores.empty() ? Node() : cores.begin()->second);
  }
  if (cores.empty()) reading.account.leave_out(node, "it interrupts no core of the model");
  where.copied = cores.size() > 1;
  if (where.copied) {
    reading.account.assume(node,
                           "it may interrupt several cores, and counts in full on each, as "
                           "NAME@CORE; an isrAllocation can tie it to one");
  }
  for (const auto& [id, allocation] : cores) {
    const Core& core = hardware.platform.cores[id];
    if (!routine.least_cpu_time(core.type)) {
      reading.account.stop(node,
                           "no execution time on a core that it may interrupt: add its ticks, or "
                           "leave it out with --omit");
    }
    if (where.copied) routine.name = fmt::format("{}@{}", name_of(node), core.name);
    routine.cores = {id};
    add_on(id, allocation);
  }
}

void finish_routines(Reading& reading, const Requirements& requirements, Software& software) {
  std::set<Node> routines;
  for (const TaskSource& source : software.sources) {
    if (source.routine) routines.insert(source.node);
  }
  if (routines.empty()) return;
  if (routines.size() > 1) {
    reading.account.assume({}, "an interrupt routine preempts those of a smaller priority");
  }
  set_missing_deadlines(reading, requirements, software);
  make_names_unique(software);
  restore_positions(reading.scope, software);
}

}  // namespace taktmap::amalthea
