#include "taktmap/formats/amalthea/read/signals.hpp"

#include <set>

namespace taktmap::amalthea {

Signals::Signals(const Reading& reading) : scope_(reading.scope) {
  std::set<Node> seen;
  for (const Node process : reading.processes()) {
    if (reading.periods.contains(process)) continue;
    for (const Node stimulus : scope_.targets(process, "stimuli")) {
      for (const Node event : scope_.targets(stimulus, "triggeringEvents")) {
        if (!seen.insert(event).second || !can_be_located(scope_, event)) continue;
        const bool is_custom = class_of(event) == "CustomEvent";
        by_entity_.emplace(is_custom ? event : scope_.target(event, "entity"), event);
      }
    }
  }
}

std::vector<Node> Signals::of(Node entity, std::string_view type, Node owner) const {
  std::vector<Node> events;
  for (auto [entry, end] = by_entity_.equal_range(entity); entry != end; ++entry) {
    const Node event = entry->second;
    const std::string_view wanted = attribute(event, "eventType");
    const bool fits = event == entity || wanted.empty() || wanted == "_all_" || wanted == type;
    const Node runnable = scope_.target(event, "runnable");
    if (fits && (!runnable || runnable == owner)) events.push_back(event);
  }
  return events;
}

bool can_be_located(const Scope& scope, Node event) {
  const std::string_view kind = class_of(event);
  const std::string_view type = attribute(event, "eventType");
  if (kind == "CustomEvent") return true;
  const bool of_code = kind == "ProcessEvent" || kind == "RunnableEvent";
  if (of_code && type != "activate" && type != "start" && type != "terminate") return false;
  return (of_code || kind == "LabelEvent" || kind == "ChannelEvent") &&
         scope.target(event, "entity") && !scope.target(event, "processingUnit");
}

}  // namespace taktmap::amalthea
