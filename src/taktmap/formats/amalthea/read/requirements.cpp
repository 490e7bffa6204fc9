#include "taktmap/formats/amalthea/read/requirements.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/formats/amalthea/document/properties.hpp"
#include "taktmap/formats/amalthea/document/quantities.hpp"

namespace taktmap::amalthea {
namespace {

Duration limit_of(const Scope& scope, Node time) {
  const Duration limit = time_of(scope, time, Rounding::down);
  if (limit < Duration{}) scope.fail(time, "the limit is negative");
  return limit;
}

void add_deadline_of(Requirements& all, Node task, Duration time) {
  Duration& deadline = all.deadlines.try_emplace(task, time).first->second;
  deadline = std::min(deadline, time);
}

/// Returns whether it is of a kind that can be checked.
bool add_requirement(Reading& reading, Requirements& all, Node requirement) {
  const Scope& scope = reading.scope;
  const Node limit = requirement.child("limit");
  const std::string_view metric = attribute(limit, "metric");
  const std::string_view side = attribute(limit, "limitType");
  if (class_of(limit) != "TimeRequirementLimit" || side == "LowerLimit" ||
      !limit.child("limitValue")) {
    return false;
  }
  const Duration time = limit_of(scope, limit.child("limitValue"));
  const Node process = scope.target(requirement, "process");
  const Node chain = scope.target(requirement, "processChain", "ProcessChain");
  if (metric == "ResponseTime" && (class_of(process) == "Task" || class_of(process) == "ISR")) {
    add_deadline_of(all, process, time);
  } else if (metric == "ResponseTime" && chain) {
    tighten(all.latencies[chain].reaction, time);
  } else {
    return false;
  }
  if (side != "UpperLimit") reading.account.assume(requirement, "an upper limit");
  return true;
}

bool add_timing_constraint(Reading& reading, Requirements& all, Node constraint) {
  if (class_of(constraint) != "EventChainLatencyConstraint") return false;
  const Scope& scope = reading.scope;
  if (integer_of(scope, constraint.child("minimum"), "value") != 0) {
    reading.account.leave_out(constraint, "the minimum, which is not checked");
  } else if (!constraint.child("maximum")) {
    reading.account.leave_out(constraint, "it has no maximum, and so limits nothing");
  }
  if (!constraint.child("maximum")) return true;
  const Duration time = limit_of(scope, constraint.child("maximum"));
  LatencyLimits& limits = all.latencies[scope.required(constraint, "scope", "EventChain")];
  if (const auto metric = keyword_property(scope, constraint, key::metric, metric_keywords)) {
    tighten(limits.recorded[*metric], time);
    return true;
  }
  const std::string_view type = attribute(constraint, "type");
  if (type != "Age") tighten(limits.reaction, time);
  if (type != "Reaction") tighten(limits.age, time);
  return true;
}

}  // namespace

void tighten(std::optional<Duration>& limit, Duration time) {
  limit = std::min(limit.value_or(time), time);
}

std::optional<Duration> Requirements::deadline_of(Node task) const {
  const auto found = deadlines.find(task);
  return found == deadlines.end() ? std::nullopt : std::optional(found->second);
}

Requirements read_requirements(Reading& reading, const Scheduling& scheduling) {
  Requirements all;
  Account& account = reading.account;
  for (const Node node : reading.kept("constraintsModel", "requirements")) {
    if (add_requirement(reading, all, node)) continue;
    account.leave_out(node,
                      "not checked, being no upper limit on a task's or chain's ResponseTime");
  }
  for (const Node task : reading.kept("swModel", "tasks")) {
    for (const Allocation& allocation : scheduling.allocations_of(task)) {
      if (!allocation.deadline) continue;
      add_deadline_of(all, task, *allocation.deadline);
      account.assume(task, "the deadline that its scheduler is given has to be met");
    }
  }
  for (const Node node : reading.kept("constraintsModel", "timingConstraints")) {
    if (add_timing_constraint(reading, all, node)) continue;
    account.leave_out(node, fmt::format("a {} is not checked", class_of(node)));
  }
  for (const char* tag : {"runnableSequencingConstraints", "dataAgeConstraints"}) {
    for (const Node node : reading.scope.all("constraintsModel", tag)) {
      account.leave_out(node, "the order of runnables and the age of labels are not checked");
    }
  }
  for (const char* tag : {"dataCoherencyGroups", "dataStabilityGroups"}) {
    if (reading.scope.all("constraintsModel", tag).empty()) continue;
    account.leave_out({}, fmt::format("the {}, and the locks or copies that they need", tag));
  }
  return all;
}

}  // namespace taktmap::amalthea
