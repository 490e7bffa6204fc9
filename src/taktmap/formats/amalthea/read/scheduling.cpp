#include "taktmap/formats/amalthea/read/scheduling.hpp"

#include <algorithm>

#include "taktmap/formats/amalthea/document/quantities.hpp"
#include "taktmap/formats/words.hpp"

namespace taktmap::amalthea {
namespace {

constexpr int deepest_hierarchy = 100;

constexpr auto scheduler_rules = std::to_array<Keyword<Scheduler::Rule>>({
    {Scheduler::Rule::priority, ""},
    {Scheduler::Rule::priority, "FixedPriorityPreemptive"},
    {Scheduler::Rule::priority, "OSEK"},
    {Scheduler::Rule::period, "RateMonotonic"},
    {Scheduler::Rule::deadline, "DeadlineMonotonic"},
});

std::string_view algorithm_of(const Scope& scope, Node scheduler) {
  const Node definition = scope.target(scheduler, "definition", "SchedulerDefinition");
  return definition ? name_of(definition) : class_of(scheduler.child("schedulingAlgorithm"));
}

void add_each_once(std::vector<Node>& list, const std::vector<Node>& more) {
  for (const Node node : more) {
    if (std::ranges::find(list, node) == list.end()) list.push_back(node);
  }
}

Scheduler read_scheduler(const Reading& reading, Scheduling& scheduling, Node node) {
  const Scope& scope = reading.scope;
  Scheduler scheduler{node, algorithm_of(scope, node), {}, node, scheduling.responsibilities[node]};
  // A Grouping only passes its tasks on. Any other child takes turns with its siblings.
  bool passes_on = true;
  for (int depth = 0;; ++depth) {
    const Node child = scheduler.root;
    const Node parent = scope.target(child.child("parentAssociation"), "parent", "TaskScheduler");
    if (!parent) break;
    if (depth == deepest_hierarchy) scope.fail(node, "its parents form a cycle");
    passes_on =
        passes_on && (algorithm_of(scope, child) == "Grouping" || reading.omitted.contains(child));
    scheduler.root = parent;
    if (scheduler.units.empty()) scheduler.units = scheduling.responsibilities[parent];
  }
  const auto rule = reading.omitted.contains(scheduler.root)
                        ? Scheduler::Rule::priority
                        : value_for(algorithm_of(scope, scheduler.root), scheduler_rules);
  scheduler.rule = passes_on && rule ? *rule : Scheduler::Rule::unsupported;
  return scheduler;
}

Allocation read_allocation(const Scope& scope, Node node) {
  Allocation allocation{node, scope.target(node, "scheduler", "TaskScheduler")};
  add_each_once(allocation.affinity, scope.targets(node, "affinity", "ProcessingUnit"));
  const Node definition = scope.target(scope.target(node, "scheduler"), "definition");
  for (const Node parameter : scope.targets(definition, "processParameters")) {
    if (!is_word(name_of(parameter), "priority") || !parameter.child("defaultValue")) continue;
    allocation.priority = integer_of(scope, parameter.child("defaultValue"), "value");
  }
  for (const Node entry : node.children("schedulingParameters")) {
    const std::string_view parameter = name_of(scope.target(entry, "key"));
    if (entry.attribute("priority")) {
      allocation.priority = integer_of(scope, entry, "priority");
    } else if (is_word(parameter, "priority") && entry.child("value")) {
      allocation.priority = integer_of(scope, entry.child("value"), "value");
    } else if (parameter == "taskGroup") {
      allocation.in_task_group = true;
    }
  }
  return allocation;
}

}  // namespace

const Scheduler* Scheduling::scheduler(Node node) const {
  const auto found = scheduler_ids.find(node);
  return found == scheduler_ids.end() ? nullptr : &schedulers[found->second];
}

const std::vector<Allocation>& Scheduling::allocations_of(Node task) const {
  static const std::vector<Allocation> none;
  const auto found = allocations.find(task);
  return found == allocations.end() ? none : found->second;
}

std::vector<Node> Scheduling::units_of(const Allocation& allocation) const {
  const Scheduler* owner = scheduler(allocation.scheduler);
  if (owner == nullptr || owner->units.empty()) return allocation.affinity;
  if (allocation.affinity.empty()) return owner->units;
  std::vector<Node> units = allocation.affinity;
  std::erase_if(units, [&](Node unit) { return std::ranges::count(owner->units, unit) == 0; });
  return units;
}

Scheduling read_scheduling(Reading& reading) {
  const Scope& scope = reading.scope;
  Scheduling scheduling;
  for (const Node node : scope.all("mappingModel", "schedulerAllocation")) {
    add_each_once(scheduling.responsibilities[scope.target(node, "scheduler")],
                  scope.targets(node, "responsibility", "ProcessingUnit"));
  }
  for (const Node node : scope.schedulers()) {
    scheduling.scheduler_ids[node] = scheduling.schedulers.size();
    scheduling.schedulers.push_back(read_scheduler(reading, scheduling, node));
  }
  for (const Node node : scope.all("mappingModel", "taskAllocation")) {
    const Node task = scope.target(node, "task", "Task");
    if (!task) {
      reading.account.fault({}, "a taskAllocation names no task");
      continue;
    }
    const Allocation& allocation =
        scheduling.allocations[task].emplace_back(read_allocation(scope, node));
    const auto id = scheduling.scheduler_ids.find(allocation.scheduler);
    if (id != scheduling.scheduler_ids.end() && !reading.omitted.contains(task)) {
      scheduling.schedulers[id->second].tasks.push_back(task);
    }
  }
  if (!scope.all("mappingModel", "runnableAllocation").empty()) {
    reading.account.leave_out({}, "the allocation of runnables: each runs where its task does");
  }
  return scheduling;
}

}  // namespace taktmap::amalthea
