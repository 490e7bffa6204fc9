#include "taktmap/formats/amalthea/read/waits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace taktmap::amalthea {
namespace {

/// A place where a process sets an event.
struct Setting {
  Node process;
  Node receiver;  ///< Null if it is for every process.
  bool certain = false;
  bool at_end = false;
};

class PrecedenceSearch {
 public:
  PrecedenceSearch(Reading& reading, ActivityReader& activities, const Handovers& handovers)
      : reading_(reading), scope_(reading.scope), activities_(activities), handovers_(handovers) {}

  std::map<Node, Precedence> run() {
    std::map<Node, Precedence> found;
    if (handovers_.other_waits.empty()) return found;
    const std::vector<Node> processes = reading_.processes();
    for (const Node process : processes) collect_settings(process);
    for (const Node process : processes) {
      const auto waits = handovers_.other_waits.find(process);
      if (waits == handovers_.other_waits.end()) continue;
      Precedence precedence{.waits = waits->second.size()};
      std::string_view flaw;
      for (const OtherWait& wait : waits->second) {
        if (!flaw.empty()) break;
        precedence.why_no_offload = wait.flaw;
        flaw = add_wait(process, wait.action, precedence);
      }
      if (flaw.empty()) {
        found[process] = std::move(precedence);
      } else {
        stop_for_wait(reading_, process, precedence.why_no_offload, flaw);
      }
    }
    return found;
  }

 private:
  void collect_settings(Node process) {
    const Activity& activity = activities_.of(process);
    const std::size_t end = activity.end_of_work();
    for (std::size_t at = 0; at < activity.actions.size(); ++at) {
      const Action& action = activity.actions[at];
      if (action.kind != Action::Kind::set) continue;
      const bool certain =
          happens_every_time(scope_, action) && !handovers_.callers.contains(process);
      for (const Node event : events_of(scope_, action)) {
        settings_[event].push_back(
            {process, scope_.target(action.item, "process"), certain, at >= end});
      }
    }
  }

  [[nodiscard]] bool clears(std::span<const Action> actions, Node event, bool surely) const {
    return std::ranges::any_of(actions, [&](const Action& action) {
      return action.kind == Action::Kind::clear &&
             (!surely || happens_every_time(scope_, action)) &&
             std::ranges::count(events_of(scope_, action), event) > 0;
    });
  }

  /// Returns why the wait has no bound; empty if it has one.
  std::string_view add_wait(Node task, std::size_t at, Precedence& precedence) {
    const std::span<const Action> actions = activities_.of(task).actions;
    const Action& wait = actions[at];
    const std::vector<Node> events = events_of(scope_, wait);
    if (class_of(task) != "Task" || events.empty()) return "it is no task's wait for an event";
    if (wait.times > 1) return "a job repeats it";
    if (attribute(wait.item, "waitingBehaviour") == "active") return "it spins";
    const bool comes_first =
        !wait.preceded && std::ranges::all_of(actions.first(at), [](const Action& action) {
          return action.cost.is_nothing() && !action.activates() &&
                 action.kind != Action::Kind::set;
        });
    if (!comes_first && resists_preemption(task)) {
      return "a task that is not preemptive works before it";
    }
    const bool any_will_do = attribute(wait.item, "maskType") != "AND" && events.size() > 1;
    bool at_ends = comes_first && !any_will_do && happens_every_time(scope_, wait);
    std::size_t bounded = 0;
    for (const Node event : events) {
      if (clears(actions.first(at), event, false)) return "the task may clear the event before it";
      const std::vector<Setting> settings = settings_for(task, event);
      const auto sure = std::ranges::find_if(
          settings, [&](const Setting& each) { return each.certain && each.process != task; });
      if (sure == settings.end()) continue;
      ++bounded;
      // An event that stays set lets the next job pass at once.
      at_ends = at_ends && sure->at_end && settings.size() == 1 &&
                clears(actions.subspan(at), event, true);
      if (std::ranges::count(precedence.setters, sure->process) == 0) {
        precedence.setters.push_back(sure->process);
      }
    }
    precedence.at_ends = precedence.at_ends && at_ends;
    const std::size_t needed = attribute(wait.item, "maskType") == "OR" ? 1 : events.size();
    return bounded >= needed ? "" : "no other task sets the event in each of its jobs";
  }

  std::vector<Setting> settings_for(Node task, Node event) {
    std::vector<Setting> settings = settings_[event];
    std::erase_if(settings,
                  [&](const Setting& each) { return each.receiver && each.receiver != task; });
    return settings;
  }

  Reading& reading_;
  const Scope& scope_;
  ActivityReader& activities_;
  const Handovers& handovers_;
  std::map<Node, std::vector<Setting>> settings_;  ///< By event.
};

}  // namespace

std::map<Node, Precedence> find_precedences(Reading& reading, ActivityReader& activities,
                                            const Handovers& handovers) {
  return PrecedenceSearch(reading, activities, handovers).run();
}

void stop_for_wait(Reading& reading, Node process, std::string_view why_no_offload,
                   std::string_view why_no_bound) {
  reading.account.stop(
      process, fmt::format("a wait is no offload ({}), and has no bound, since {}: if the event is "
                           "always set in time, say so with --ignore-waits",
                           why_no_offload, why_no_bound));
}

}  // namespace taktmap::amalthea
