#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "taktmap/formats/amalthea/write/draft.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

void add_deadline(Draft& draft, TaskId id) {
  const Task& task = draft.model.tasks[id];
  const Node requirement =
      add_object(draft.part("constraintsModel"), "requirements", "ProcessRequirement",
                 {{"name", task.name + "_deadline"}, {"process", draft.task_reference(id)}});
  add_time(add_object(requirement, "limit", "TimeRequirementLimit",
                      {{"limitType", "UpperLimit"}, {"metric", "ResponseTime"}}),
           "limitValue", task.deadline);
}

/// The references to the activation and the end of each task along a chain.
std::vector<std::string> events_along(Draft& draft, const Chain& chain,
                                      std::set<TaskId>& declared) {
  std::vector<std::string> events;
  for (const TaskId id : chain.tasks) {
    const bool is_new = declared.insert(id).second;
    for (const char* type : {"activate", "terminate"}) {
      const std::string name = fmt::format("{}_{}", draft.model.tasks[id].name, type);
      events.push_back(reference_to(name, "ProcessEvent"));
      if (!is_new) continue;
      add_object(draft.part("eventModel"), "events", "ProcessEvent",
                 {{"name", name}, {"eventType", type}, {"entity", draft.task_reference(id)}});
    }
  }
  return events;
}

void add_chain(Draft& draft, const Chain& chain, const std::vector<std::string>& events) {
  const Node node = add_element(draft.part("constraintsModel"), "eventChains",
                                {{"name", chain.name},
                                 {"stimulus", events.front()},
                                 {"response", events.back()},
                                 {"itemType", "sequence"}});
  if (chain.communication != Communication::implicit) {
    add_property(node, key::communication, word_for(chain.communication, communication_keywords));
  }
  for (std::size_t i = 1; i < events.size(); ++i) {
    add_element(add_object(node, "items", "EventChainContainer"), "eventChain",
                {{"name", fmt::format("{}_{}", chain.name, i)},
                 {"stimulus", events[i - 1]},
                 {"response", events[i]}});
  }
  // Amalthea's Reaction includes the data that a counter skips, and a latency does not.
  const bool skips =
      std::ranges::any_of(chain.tasks, [&](TaskId id) { return draft.model.tasks[id].every > 1; });
  for (const auto& [metric, word] : metric_keywords) {
    const std::optional<Duration>& limit = chain.limit(metric);
    if (!limit) continue;
    const bool is_age = metric == Metric::data_age || metric == Metric::reduced_data_age;
    const Node constraint = add_object(
        draft.part("constraintsModel"), "timingConstraints", "EventChainLatencyConstraint",
        {{"name", draft.fresh_name("TimingConstraint", fmt::format("{}_{}", chain.name, word))},
         {"scope", reference_to(chain.name, "EventChain")},
         {"type", is_age ? "Age" : "Reaction"}});
    if (metric != Metric::latency || skips) {
      add_property(constraint, key::metric, word);
    }
    add_time(constraint, "maximum", *limit);
  }
}

Node add_affinity(Draft& draft, std::string_view class_name, const std::string& wanted) {
  return add_object(draft.part("constraintsModel"), "affinityConstraints", class_name,
                    {{"name", draft.fresh_name("AffinityConstraint", wanted)}});
}

void add_group(const Draft& draft, Node constraint, const char* tag,
               std::span<const TaskId> tasks) {
  std::vector<std::string> references;
  for (const TaskId id : tasks) references.push_back(draft.task_reference(id));
  add_object(constraint, tag, "ProcessEntityGroup", {{"processes", join(references, " ")}});
}

void add_allowed_cores(Draft& draft, TaskId id) {
  const Task& task = draft.model.tasks[id];
  std::vector<std::string> cores;
  for (const CoreId core : task.cores) cores.push_back(draft.cores[core]);
  const Node constraint = add_affinity(draft, "ProcessPairingConstraint", task.name + "_cores");
  add_object(constraint, "target", "TargetCore", {{"cores", join(cores, " ")}});
  add_group(draft, constraint, "group", {&id, 1});
}

/// A pairing of one task asks nothing of other tools.
void add_order(Draft& draft, std::span<const TaskId> tasks, std::size_t number) {
  const Node node =
      add_affinity(draft, "ProcessPairingConstraint", fmt::format("above_{}", number));
  const Node list = add_object(add_element(node, "customProperties", {{"key", key::above}}),
                               "value", "ListObject");
  for (const TaskId id : tasks.subspan(1)) {
    add_object(list, "values", "ReferenceObject", {{"value", draft.task_reference(id)}});
  }
  add_group(draft, node, "group", tasks.first(1));
}

void add_constraint(Draft& draft, const Constraint& constraint, std::size_t number) {
  const std::span<const TaskId> tasks = constraint.tasks;
  if (constraint.kind == Constraint::Kind::above) return add_order(draft, tasks, number);
  if (constraint.kind == Constraint::Kind::together) {
    const std::string name = fmt::format("together_{}", number);
    return add_group(draft, add_affinity(draft, "ProcessPairingConstraint", name), "group", tasks);
  }
  // A separation has two groups at most, so each task is kept from all that follow it.
  for (std::size_t i = 0; i + 1 < tasks.size(); ++i) {
    const Node node = add_affinity(draft, "ProcessSeparationConstraint",
                                   fmt::format("apart_{}_{}", number, i + 1));
    if (tasks.size() > 2) add_property(node, key::apart, i == 0 ? "all" : "implied");
    add_group(draft, node, "groups", tasks.subspan(i, 1));
    add_group(draft, node, "groups", tasks.subspan(i + 1));
  }
}

}  // namespace

void draft_requirements(Draft& draft) {
  const Model& model = draft.model;
  std::set<TaskId> with_events;
  for (const Chain& chain : model.chains) {
    add_chain(draft, chain, events_along(draft, chain, with_events));
  }
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    if (!model.tasks[id].cores.empty()) add_allowed_cores(draft, id);
  }
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    add_constraint(draft, model.constraints[i], i + 1);
  }
  for (TaskId id = 0; id < model.tasks.size(); ++id) add_deadline(draft, id);
}

}  // namespace taktmap::amalthea
