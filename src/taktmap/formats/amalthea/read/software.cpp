#include "taktmap/formats/amalthea/read/software.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "taktmap/formats/amalthea/read/interrupts.hpp"
#include "taktmap/formats/amalthea/read/links.hpp"
#include "taktmap/formats/amalthea/read/segments.hpp"
#include "taktmap/model/limits.hpp"

namespace taktmap::amalthea {
namespace {

/// A process with its costs, before its timing is known.
struct Candidate {
  Task task;
  TaskSource source;
  bool bounded = false;
  bool runs = false;
};

Duration recorded_time(const Scope& scope, Node task, std::string_view key, Rounding rounding) {
  const auto parse = [&](auto text) { return parse_time(text, std::nullopt, rounding); };
  return scope.parsed_property(task, key, parse).value_or(Duration{});
}

/// The lower bounds of ticks are not taken for one, since files often repeat the worst case there.
Duration recorded_best_case(Reading& reading, Node task) {
  const Duration bcet = recorded_time(reading.scope, task, key::bcet, Rounding::down);
  if (bcet == Duration{} || (reading.clocks.empty() && reading.omitted.empty())) return bcet;
  reading.account.leave_out(task, "its best case, which --clock or --omit may shorten");
  return {};
}

/// A job that sleeps in a wait is switched out and in once more.
void add_switches(Task& task, const Platform& platform, std::size_t waits) {
  std::vector<Duration> longest(platform.core_types.size());
  for (const Core& core : platform.cores) {
    longest[core.type] = std::max(longest[core.type], core.context_switch);
  }
  const auto add_to = [&](CostByType& costs) {
    for (CoreTypeId type = 0; type < costs.size(); ++type) {
      if (auto& cost = costs[type]) *cost += scaled_within_limit(longest[type], Wide{2} * waits);
    }
  };
  add_to(task.segments.front().wcet);
  for (Offload& offload : task.segments.front().offloads) add_to(offload.pre);
}

/// Stops the run for each part of the task without a cost. Returns whether the costs are bounded.
bool check_costs(Reading& reading, ActivityReader& activities, Node task, const Body& body) {
  bool bounded = activities.of(task).bounded;
  bool has_callee = false;
  const auto require_cost = [&](Node process) {
    if (activities.of(process).has_cost || !activities.of(process).bounded) return;
    reading.account.stop(process,
                         "no execution time, since no ticks or needs are given: add them, or leave "
                         "it out with --omit");
  };
  for (const Node callee : body.callees) {
    if (!callee) continue;
    has_callee = true;
    bounded = bounded && activities.of(callee).bounded;
    require_cost(callee);
  }
  if (!has_callee) require_cost(task);
  return bounded;
}

bool check_runs(Reading& reading, Node node, const Task& task, std::size_t types) {
  for (const Segment& segment : task.segments) {
    if (std::ranges::any_of(segment.wcet, [](auto time) { return time > max_time; })) {
      reading.scope.fail(node, "its ticks add up to more than the limit of 36 years");
    }
  }
  for (CoreTypeId type = 0; type < types; ++type) {
    const std::optional<Duration> time = task.least_cpu_time(type);
    if (time == Duration{} && !task.may_offload()) {
      reading.account.assume(node, "it takes no time, as its ticks add up to 0");
    }
    if (time) return true;
  }
  if (types > 0) {
    reading.account.stop(node,
                         "no core type has ticks for all that it runs: add them, or leave it out "
                         "with --omit");
  }
  return false;
}

/// Finds pairs of tasks in which each has the other's period for a deadline.
void note_crossed_deadlines(Reading& reading, const Software& software,
                            const Requirements& requirements) {
  std::map<std::pair<Duration, Duration>, Node> by_timing;
  for (TaskId id = 0; id < software.tasks.size(); ++id) {
    const Node node = software.sources[id].node;
    const Duration period = software.tasks[id].period;
    const Duration deadline = requirements.deadline_of(node).value_or(period);
    if (deadline == period) continue;
    by_timing.emplace(std::pair(period, deadline), node);
    const auto other = by_timing.find({deadline, period});
    if (other == by_timing.end()) continue;
    reading.account.fault(
        {}, fmt::format("the deadlines of the tasks {} seem to be crossed: each is the other's "
                        "period ({} and {})",
                        names_of({other->second, node}), to_string(period), to_string(deadline)));
  }
}

Candidate candidate_for(Reading& reading, const Hardware& hardware, ActivityReader& activities,
                        Handovers& handovers, Node node) {
  Body body = read_body(reading, hardware, activities, node, handovers.by_caller[node]);
  const bool bounded = check_costs(reading, activities, node, body);
  Task task{.name = std::string(name_of(node)),
            .blocking = recorded_time(reading.scope, node, key::blocking, Rounding::up),
            .segments = std::move(body.segments),
            .bcet = recorded_best_case(reading, node)};
  const bool runs = bounded && check_runs(reading, node, task, hardware.platform.core_types.size());
  return {std::move(task), {node, std::move(body.callees)}, bounded, runs};
}

PartialTask partial_task(const Candidate& candidate, const Timing* timing,
                         const Requirements& requirements, std::size_t types) {
  return {candidate.task.name,
          timing != nullptr ? std::optional(timing->arrivals.period) : std::nullopt,
          timing != nullptr ? timing->deadline : requirements.deadline_of(candidate.source.node),
          candidate.bounded ? outline_of(candidate.task).wcet : CostByType(types)};
}

}  // namespace

std::vector<Node> TaskSource::parts() const {
  std::vector<Node> all{node};
  std::ranges::remove_copy(callees, std::back_inserter(all), Node());
  return all;
}

std::optional<TaskId> Software::id_of(Node process) const {
  const auto found = ids.find(process);
  return found == ids.end() ? std::nullopt : std::optional(found->second);
}

Software read_software(Reading& reading, const Hardware& hardware, const Scheduling& scheduling,
                       ActivityReader& activities, const Requirements& requirements) {
  Handovers handovers = find_handovers(reading, activities);
  Dependencies dependencies(reading, activities, handovers);
  std::vector<Candidate> candidates;
  std::map<Node, Duration> work;
  std::set<Node> copied;
  for (const Node node : reading.processes()) {
    if (handovers.callers.contains(node) || dependencies.stimulations.at(node).dormant) continue;
    if (candidates.size() >= limits::tasks) {
      reading.scope.fail(node, fmt::format("the limit is {} tasks", limits::tasks));
    }
    candidates.push_back(candidate_for(reading, hardware, activities, handovers, node));
    const std::size_t copies =
        class_of(node) == "ISR" ? copies_of_routine(reading.scope, hardware, scheduling, node) : 1;
    if (copies > 1) copied.insert(node);
    if (candidates.back().runs && copies > 0) {
      work[node] = std::min(candidates.back().task.least_work(), max_time);
    }
  }
  dependencies.weigh(std::move(work));
  const bool switches = std::ranges::any_of(
      hardware.platform.cores, [](const Core& core) { return core.context_switch > Duration{}; });
  std::map<Node, Timing> timings =
      read_timings(reading, handovers, dependencies, requirements, copied, switches);

  Software software;
  for (Candidate& candidate : candidates) {
    auto& [task, source, bounded, runs] = candidate;
    const Node node = source.node;
    const auto timing = timings.find(node);
    if (!runs || timing == timings.end()) {
      software.partial.push_back(partial_task(candidate,
                                              timing != timings.end() ? &timing->second : nullptr,
                                              requirements, hardware.platform.core_types.size()));
      continue;
    }
    source.timing = std::move(timing->second);
    task.period = source.timing.arrivals.period;
    task.jitter = source.timing.arrivals.jitter;
    task.deadline = source.timing.deadline;
    if (source.timing.waits) {
      add_switches(task, hardware.platform, dependencies.precedences.at(node).waits);
    }
    if (class_of(node) == "ISR") {
      add_routine(reading, hardware, scheduling, std::move(task), std::move(source), software);
    } else {
      software.tasks.push_back(std::move(task));
      software.sources.push_back(std::move(source));
    }
  }
  finish_routines(reading, requirements, software);
  for (TaskId id = 0; id < software.sources.size(); ++id) {
    if (software.sources[id].is_copy()) continue;
    for (const Node part : software.sources[id].parts()) software.ids[part] = id;
  }
  link_tasks(reading, hardware, software);
  note_crossed_deadlines(reading, software, requirements);
  if (software.tasks.empty() && software.partial.empty()) {
    reading.account.stop({},
                         "the model has no tasks: give the file with its swModel too, or "
                         "create tasks for its runnables");
  }
  return software;
}

}  // namespace taktmap::amalthea
