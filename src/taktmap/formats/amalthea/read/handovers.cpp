#include "taktmap/formats/amalthea/read/handovers.hpp"

#include <algorithm>

namespace taktmap::amalthea {
namespace {

class HandoverSearch {
 public:
  HandoverSearch(Reading& reading, ActivityReader& activities)
      : reading_(reading), scope_(reading.scope), activities_(activities) {}

  Handovers run() {
    const std::vector<Node> processes = reading_.processes();
    for (const Node process : processes) {
      for (const Node stimulus : scope_.targets(process, "stimuli")) {
        activated_[stimulus].push_back(process);
      }
      for (const Action& action : activities_.of(process).actions) {
        if (action.kind == Action::Kind::trigger) ++trigger_counts_[stimulus_of(action)];
      }
    }
    for (const Node process : processes) pair_up(process);
    return std::move(found_);
  }

 private:
  [[nodiscard]] Node stimulus_of(const Action& trigger) const {
    return scope_.required(trigger.item, "stimulus");
  }

  void pair_up(Node process) {
    const std::vector<Action>& actions = activities_.of(process).actions;
    const Action* trigger = nullptr;
    for (std::size_t at = 0; at < actions.size(); ++at) {
      if (actions[at].kind == Action::Kind::trigger) trigger = &actions[at];
      if (actions[at].kind == Action::Kind::segment) trigger = nullptr;
      if (actions[at].kind != Action::Kind::wait) continue;
      const std::string_view flaw = trigger != nullptr
                                        ? flaw_in(process, *trigger, actions[at])
                                        : "it follows no trigger, so it is precedence";
      if (flaw.empty()) {
        const Node callee = activated_[stimulus_of(*trigger)].front();
        const auto from = static_cast<std::size_t>(trigger - actions.data());
        found_.by_caller[process].push_back({from, at, callee});
        found_.callers[callee] = process;
      } else if (reading_.options.ignore_waits) {
        reading_.account.assume(process,
                                "a wait that is no offload takes no time, by --ignore-waits");
      } else {
        found_.other_waits[process].push_back({at, flaw});
      }
      trigger = nullptr;
    }
  }

  /// Why the pair is no offload; empty if it is one.
  std::string_view flaw_in(Node caller, const Action& trigger, const Action& wait) {
    const Node stimulus = stimulus_of(trigger);
    const std::vector<Node>& tasks = activated_[stimulus];
    if (class_of(caller) != "Task" || tasks.size() != 1 || class_of(tasks[0]) != "Task") {
      return "the trigger before it does not go from a task to exactly one other";
    }
    const Node callee = tasks[0];
    if (trigger_counts_[stimulus] > 1 || scope_.targets(callee, "stimuli").size() > 1 ||
        class_of(stimulus) != "InterProcessStimulus" || reading_.periods.contains(callee)) {
      return "the triggered task is activated from elsewhere too";
    }
    if (!happens_every_time(scope_, trigger) || !happens_every_time(scope_, wait) ||
        prescaler_of(scope_, stimulus) > 1 || stimulus.child("executionCondition")) {
      return "a switch, a condition, a counter or a TerminateProcess governs it or its trigger";
    }
    std::vector<Node> awaited = events_of(scope_, wait);
    if (awaited.empty()) return "it names no event";
    const bool any_will_do = attribute(wait.item, "maskType") == "OR";
    for (const Action& action : activities_.of(callee).actions) {
      if (action.kind == Action::Kind::trigger || action.kind == Action::Kind::wait) {
        return "the triggered task triggers or waits in its turn";
      }
      if (awaited.empty() && !action.cost.is_nothing()) {
        return "the triggered task works on after it has set the event";
      }
      if (action.kind != Action::Kind::set || !happens_every_time(scope_, action)) continue;
      const Node receiver = scope_.target(action.item, "process");
      if (receiver && receiver != caller) continue;
      for (const Node event : events_of(scope_, action)) {
        if (std::erase(awaited, event) > 0 && any_will_do) awaited.clear();
      }
    }
    return awaited.empty() ? "" : "the triggered task does not always set the awaited event";
  }

  Reading& reading_;
  const Scope& scope_;
  ActivityReader& activities_;
  std::map<Node, std::vector<Node>> activated_;  ///< By stimulus.
  std::map<Node, std::size_t> trigger_counts_;   ///< By stimulus.
  Handovers found_;
};

}  // namespace

Handovers find_handovers(Reading& reading, ActivityReader& activities) {
  return HandoverSearch(reading, activities).run();
}

std::vector<Node> events_of(const Scope& scope, const Action& action) {
  return scope.targets(action.item.child("eventMask"), "events", "OsEvent");
}

bool happens_every_time(const Scope& scope, const Action& action) {
  return action.certain && action.every == 1 && prescaler_of(scope, action.item) == 1;
}

}  // namespace taktmap::amalthea
