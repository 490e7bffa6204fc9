#include "taktmap/formats/amalthea/read/handovers.hpp"

#include <fmt/core.h>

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
      const std::vector<Action>& actions = activities_.of(process).actions;
      for (std::size_t at = 0; at < actions.size(); ++at) {
        if (actions[at].kind != Action::Kind::trigger) continue;
        found_.triggers[stimulus_of(actions[at])].push_back({process, at});
      }
    }
    for (const Node process : processes) pair_up(process);
    return std::move(found_);
  }

 private:
  [[nodiscard]] Node stimulus_of(const Action& trigger) const {
    return scope_.required(trigger.item, "stimulus");
  }

  [[nodiscard]] std::vector<Node> events_of(const Action& action) const {
    return scope_.targets(action.item.child("eventMask"), "events", "OsEvent");
  }

  [[nodiscard]] bool happens_every_time(const Action& action) const {
    return action.certain && prescaler_of(scope_, action.item) == 1;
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
      } else {
        refuse_wait(process, flaw);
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
    if (found_.triggers[stimulus].size() > 1 || scope_.targets(callee, "stimuli").size() > 1 ||
        class_of(stimulus) != "InterProcessStimulus" || reading_.periods.contains(callee)) {
      return "the triggered task is activated from elsewhere too";
    }
    if (!happens_every_time(trigger) || !happens_every_time(wait) ||
        prescaler_of(scope_, stimulus) > 1 || stimulus.child("executionCondition")) {
      return "a switch, a condition, a counter or a TerminateProcess governs it or its trigger";
    }
    std::vector<Node> awaited = events_of(wait);
    if (awaited.empty()) return "it names no event";
    const bool any_will_do = attribute(wait.item, "maskType") == "OR";
    for (const Action& action : activities_.of(callee).actions) {
      if (action.kind == Action::Kind::trigger || action.kind == Action::Kind::wait) {
        return "the triggered task triggers or waits in its turn";
      }
      if (awaited.empty() && !action.cost.is_nothing()) {
        return "the triggered task works on after it has set the event";
      }
      if (action.kind != Action::Kind::set || !happens_every_time(action)) continue;
      const Node receiver = scope_.target(action.item, "process");
      if (receiver && receiver != caller) continue;
      for (const Node event : events_of(action)) {
        if (std::erase(awaited, event) > 0 && any_will_do) awaited.clear();
      }
    }
    return awaited.empty() ? "" : "the triggered task does not always set the awaited event";
  }

  void refuse_wait(Node process, std::string_view flaw) {
    if (reading_.options.ignore_waits) {
      reading_.account.assume(process,
                              "a wait that is no offload takes no time, by --ignore-waits");
      return;
    }
    reading_.account.stop(
        process, fmt::format("a wait has no bound and is no offload ({}): if the event is always "
                             "set in time, say so with --ignore-waits",
                             flaw));
  }

  Reading& reading_;
  const Scope& scope_;
  ActivityReader& activities_;
  std::map<Node, std::vector<Node>> activated_;  ///< By stimulus.
  Handovers found_;
};

}  // namespace

Handovers find_handovers(Reading& reading, ActivityReader& activities) {
  return HandoverSearch(reading, activities).run();
}

}  // namespace taktmap::amalthea
