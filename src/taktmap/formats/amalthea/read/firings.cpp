#include "taktmap/formats/amalthea/read/firings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "taktmap/formats/amalthea/document/properties.hpp"
#include "taktmap/formats/amalthea/read/stimuli.hpp"
#include "taktmap/model/limits.hpp"

namespace taktmap::amalthea {
namespace {

/// No task may have more sources, so further ones need not be listed.
constexpr std::size_t most_firings = limits::streams_per_task;

bool is_fired_by_processes(Node stimulus) {
  return class_of(stimulus) == "InterProcessStimulus" || class_of(stimulus) == "EventStimulus";
}

class FiringSearch {
 public:
  FiringSearch(Reading& reading, ActivityReader& activities, const Handovers& handovers)
      : reading_(reading), scope_(reading.scope), activities_(activities), handovers_(handovers) {}

  std::map<Node, Stimulation> run() {
    const std::vector<Node> processes = reading_.processes();
    const std::vector<Node> omitted(reading_.omitted.begin(), reading_.omitted.end());
    for (const Node trigger : items_reached(scope_, omitted, "InterProcessTrigger")) {
      fired_by_omitted_.insert(scope_.target(trigger, "stimulus"));
    }
    for (const Node process : processes) collect(process);
    for (const Node process : processes) {
      if (!handovers_.callers.contains(process)) found_[process] = stimulation_of(process);
    }
    spread_dormancy();
    for (auto& [process, stimulation] : found_) settle_counters(stimulation);
    return std::move(found_);
  }

 private:
  void collect(Node process) {
    const Activity& activity = activities_.of(process);
    const std::size_t end = activity.end_of_work();
    const auto caller = handovers_.callers.find(process);
    const bool is_callee = caller != handovers_.callers.end();
    for (std::size_t at = 0; at < activity.actions.size(); ++at) {
      const Action& action = activity.actions[at];
      if (!action.activates()) continue;
      const bool is_trigger = action.kind == Action::Kind::trigger;
      const Node only_in = is_trigger ? Node() : scope_.target(action.item, "process");
      if (only_in && only_in != process) continue;
      const Firing firing{.source = is_callee ? caller->second : process,
                          .every = action.every,
                          .at_end = at >= end && !is_callee,
                          .certain = action.certain,
                          .rank = is_trigger ? rank_of(action.item) : 0};
      auto& all = fired_[is_trigger ? scope_.required(action.item, "stimulus") : action.item];
      for (std::int64_t i = 0; i < action.times && all.size() <= most_firings; ++i) {
        all.push_back(firing);
      }
    }
  }

  [[nodiscard]] std::int64_t rank_of(Node trigger) const {
    const auto parse = [](auto text) {
      return parse_integer(text, 0, std::int64_t{limits::tasks});
    };
    return scope_.parsed_property(trigger, key::position, parse).value_or(0);
  }

  Stimulation stimulation_of(Node process) {
    Stimulation stimulation;
    if (reading_.periods.contains(process)) return stimulation;
    const std::vector<Node> stimuli = scope_.targets(process, "stimuli");
    for (const Node stimulus : stimuli) {
      if (is_fired_by_processes(stimulus)) {
        add_fired(stimulation, stimulus, stimuli.size() == 1);
      } else {
        stimulation.timers.push_back(stimulus);
        add_firings(stimulation, stimulus, stimulus);
      }
    }
    if (stimuli.empty()) stimulation.flaw = "it has no stimulus";
    if (stimulation.firings.size() + stimulation.timers.size() > most_firings) {
      stimulation.flaw = fmt::format("it is activated from more than {} places", most_firings);
    }
    return stimulation;
  }

  void add_fired(Stimulation& stimulation, Node stimulus, bool is_alone) {
    const std::size_t before = stimulation.firings.size();
    bool is_known = fired_by_omitted_.contains(stimulus);
    add_firings(stimulation, stimulus, stimulus);
    for (const Node event : scope_.targets(stimulus, "triggeringEvents")) {
      add_firings(stimulation, stimulus, event);
      if (reading_.omitted.contains(scope_.target(event, "entity"))) {
        is_known = true;
      } else if (!fired_.contains(event)) {
        stimulation.flaw =
            fmt::format("the model does not say when its {} happens", described(event));
      }
    }
    if (stimulation.firings.size() == before && !is_known && stimulation.flaw.empty()) {
      stimulation.flaw = "nothing fires its " + described(stimulus);
    }
    note_modes(reading_, stimulus);
    const auto parse = [](auto text) { return parse_time(text, std::nullopt, Rounding::up); };
    const auto jitter = scope_.parsed_property(stimulus, key::jitter, parse);
    stimulation.jitter = std::max(stimulation.jitter, jitter.value_or(Duration{}));
    stimulation.join = keyword_property(scope_, stimulus, key::join, join_keywords);
    if (stimulation.join && !is_alone) {
      scope_.fail(stimulus, fmt::format("{} is for the only stimulus of a task", key::join));
    }
  }

  void add_firings(Stimulation& stimulation, Node stimulus, Node cause) {
    const auto found = fired_.find(cause);
    if (found == fired_.end()) return;
    for (Firing firing : found->second) {
      firing.stimulus = stimulus;
      stimulation.firings.push_back(firing);
    }
  }

  /// A process that never runs activates no other.
  void spread_dormancy() {
    std::multimap<Node, Node> activated;
    std::vector<Node> open;
    const auto review = [&](Node process, Stimulation& each) {
      if (each.dormant || !each.firings.empty() || !each.timers.empty() || !each.flaw.empty() ||
          reading_.periods.contains(process)) {
        return;
      }
      each.dormant = true;
      open.push_back(process);
    };
    for (auto& [process, stimulation] : found_) {
      for (const Firing& firing : stimulation.firings) activated.emplace(firing.source, process);
      review(process, stimulation);
    }
    while (!open.empty()) {
      const Node source = open.back();
      open.pop_back();
      for (auto [entry, end] = activated.equal_range(source); entry != end; ++entry) {
        Stimulation& next = found_[entry->second];
        std::erase_if(next.firings, [&](const Firing& firing) { return firing.source == source; });
        if (next.join == Join::all) next.firings.clear();
        review(entry->second, next);
      }
    }
  }

  /// A stimulus counts its firings together, whichever source they come from.
  void settle_counters(Stimulation& stimulation) const {
    std::map<Node, std::size_t> counts;
    for (const Firing& firing : stimulation.firings) ++counts[firing.stimulus];
    if (counts.size() == 1 && stimulation.timers.empty()) {
      stimulation.every = prescaler_of(scope_, counts.begin()->first);
      return;
    }
    for (Firing& firing : stimulation.firings) {
      const std::int64_t every = prescaler_of(scope_, firing.stimulus);
      if (counts[firing.stimulus] == 1) {
        firing.every = counted_again(firing.every, every);
      } else if (every > 1) {
        firing.certain = false;
      }
    }
  }

  Reading& reading_;
  const Scope& scope_;
  ActivityReader& activities_;
  const Handovers& handovers_;
  std::map<Node, std::vector<Firing>> fired_;  ///< By stimulus or event.
  std::set<Node> fired_by_omitted_;
  std::map<Node, Stimulation> found_;
};

}  // namespace

std::map<Node, Stimulation> find_stimulations(Reading& reading, ActivityReader& activities,
                                              const Handovers& handovers) {
  return FiringSearch(reading, activities, handovers).run();
}

}  // namespace taktmap::amalthea
