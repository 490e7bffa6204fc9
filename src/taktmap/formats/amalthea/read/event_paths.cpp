#include "taktmap/formats/amalthea/read/event_paths.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "taktmap/formats/amalthea/document/conformance.hpp"

namespace taktmap::amalthea {
namespace {

constexpr std::size_t most_routes = 256;
constexpr std::size_t most_events = 100'000;
constexpr std::size_t deepest_chain = 200;
constexpr std::size_t job_end = SIZE_MAX;

using Events = std::vector<Node>;

/// Where in a job an event happens, at the earliest and at the latest.
struct Moment {
  TaskId task = 0;
  std::size_t earliest = job_end;
  std::size_t latest = 0;
  std::int64_t every = 1;
  std::set<std::size_t> counters{0};  ///< Of its sites.

  /// Whether every job that has one of the two events has both, and this one first.
  [[nodiscard]] bool leads_to(const Moment& next) const {
    return task == next.task && latest <= next.earliest && counters == next.counters &&
           counters.size() == 1;
  }
};

constexpr auto followed_events =
    std::to_array<std::string_view>({"ProcessEvent", "RunnableEvent", "LabelEvent", "ChannelEvent",
                                     "StimulusEvent", "CustomEvent"});

bool is_read_type(std::string_view type) { return type == "read" || type == "receive"; }
bool is_write_type(std::string_view type) { return type == "write" || type == "send"; }

Onset onset_of(Node event) {
  if (!event || class_of(event) == "StimulusEvent") return Onset::activation;
  const std::string_view type = attribute(event, "eventType");
  if (class_of(event) != "ProcessEvent" || type == "terminate") return Onset::later;
  return type == "start" ? Onset::start : Onset::activation;
}

class RouteFinder {
 public:
  RouteFinder(System& system, Node chain)
      : system_(system), scope_(system.reading.scope), chain_(chain) {}

  Routes run() {
    if (class_of(chain_) == "ProcessChain") {
      Route& route = found_.routes.emplace_back();
      for (const Node process : scope_.targets(chain_, "processes")) {
        if (const auto id = task_for(process)) route.push_back({*id});
      }
    } else {
      for (const Events& events : paths_of(chain_, 0)) found_.routes.push_back(route_of(events));
      found_.onset = onset_of(scope_.target(chain_, "stimulus"));
    }
    if (std::ranges::any_of(found_.routes, &Route::empty)) refuse("it passes through no task");
    if (!found_.flaw.empty()) found_.routes.clear();
    return std::move(found_);
  }

 private:
  std::nullopt_t refuse(std::string flaw) {
    if (found_.flaw.empty()) found_.flaw = std::move(flaw);
    return std::nullopt;
  }

  std::optional<TaskId> task_for(Node process) {
    const auto id = system_.software.id_of(process);
    if (id) return id;
    return refuse(
        fmt::format("it passes through {}, which is no task of the model", described(process)));
  }

  std::vector<Events> joined(const std::vector<Events>& heads, const std::vector<Events>& tails) {
    std::vector<Events> paths;
    for (const Events& head : heads) {
      for (const Events& tail : tails) {
        if (paths.size() == most_routes) {
          scope_.fail(chain_, fmt::format("it has more than {} parallel ways", most_routes));
        }
        Events& path = paths.emplace_back(head);
        for (const Node event : tail) {
          if (event && (path.empty() || path.back() != event)) path.push_back(event);
        }
      }
    }
    return paths;
  }

  std::vector<Events> paths_of(Node chain, std::size_t depth) {
    if (depth == deepest_chain || ++parts_seen_ > most_events) {
      scope_.fail(chain_, "its parts form a cycle, or nest beyond the limits");
    }
    const bool parallel_items = attribute(chain, "itemType") == "parallel";
    std::vector<Events> in_turn{{}};
    std::vector<Events> side_by_side;
    for (const Node item : chain.children()) {
      const std::string_view tag = tag_of(item);
      if (tag != "items" && tag != "segments" && tag != "strands") continue;
      const Node part = class_of(item) == "EventChainReference"
                            ? scope_.required(item, "eventChain", "EventChain")
                            : item.child("eventChain");
      // A chain that is omitted still counts as a part of this one.
      if (system_.reading.omitted.contains(part)) check_object(scope_, part);
      const std::vector<Events> paths = paths_of(part, depth + 1);
      if (tag == "strands" || (tag == "items" && parallel_items)) {
        side_by_side.insert(side_by_side.end(), paths.begin(), paths.end());
      } else {
        in_turn = joined(in_turn, paths);
      }
    }
    if (side_by_side.empty() || !in_turn.front().empty()) {
      side_by_side.insert(side_by_side.end(), in_turn.begin(), in_turn.end());
    }
    const Node stimulus = scope_.target(chain, "stimulus");
    const Node response = scope_.target(chain, "response");
    const auto strays = [&](const Events& path) {
      return !path.empty() && (path.front() != stimulus || path.back() != response);
    };
    if (std::ranges::any_of(side_by_side, strays)) {
      system_.reading.account.fault(chain_,
                                    "its stimulus or response is not that of its parts; it "
                                    "is read as passing through all of them");
    }
    return joined(joined(joined({{}}, {{stimulus}}), side_by_side), {{response}});
  }

  Route route_of(const Events& events) {
    Route route;
    std::optional<Moment> previous;
    for (std::size_t i = 0; i < events.size(); ++i) {
      std::optional<Moment> moment = moment_of(events[i]);
      if (!moment) break;
      if (previous && previous->leads_to(*moment)) {
        moment->latest = std::max(moment->latest, previous->latest);
      } else {
        route.push_back({moment->task, moment->every});
      }
      route.back().position = moment->latest;
      if (i > 0) check_handoff(events[i - 1], events[i]);
      previous = std::move(moment);
    }
    return route;
  }

  /// Refuses a step that puts the data into a queue, or takes it from one.
  void check_handoff(Node from, Node to) {
    for (const Node event : {from, to}) {
      const std::string_view type = attribute(event, "eventType");
      const bool leads_away = event == from ? is_read_type(type) : is_write_type(type);
      const Node entity = scope_.target(event, "entity");
      if (!leads_away && system_.flow.is_queue(entity)) refuse(queueing_flaw(entity));
    }
  }

  std::optional<Moment> moment_of(Node event) {
    const std::string_view kind = class_of(event);
    if (std::ranges::count(followed_events, kind) == 0) {
      return refuse(
          fmt::format("its {} is a {}, which is not followed to a task", described(event), kind));
    }
    const std::string_view type = attribute(event, "eventType");
    const Node entity = kind == "CustomEvent" ? event : scope_.target(event, "entity");
    if (!entity) return refuse(fmt::format("its {} concerns no one object", described(event)));
    if (kind == "StimulusEvent") return activation_by(event, entity);
    if (kind != "ProcessEvent") return moment_among_sites(event, entity, type);
    const auto id = task_for(entity);
    if (!id) return std::nullopt;
    if (system_.software.sources[*id].node != entity) {
      return moment_among_sites(event, entity, type);
    }
    if (type == "activate" || type == "start") return Moment{*id, 0, 0};
    return type == "terminate" ? Moment{*id, job_end, job_end} : Moment{*id};
  }

  std::optional<Moment> activation_by(Node event, Node stimulus) {
    const std::vector<Node>& tasks = system_.flow.tasks_activated_by(stimulus);
    if (tasks.size() != 1) {
      return refuse(fmt::format("its {} does not activate exactly one task", described(stimulus)));
    }
    const auto id = task_for(tasks[0]);
    if (!id) return std::nullopt;
    if (system_.software.sources[*id].node == tasks[0]) return Moment{*id, 0, 0};
    return moment_among_sites(event, tasks[0], "activate");
  }

  std::optional<Moment> moment_among_sites(Node event, Node entity, std::string_view type) {
    const Node process = scope_.target(event, "process");
    const Node runnable = scope_.target(event, "runnable");
    std::optional<Moment> moment;
    for (const Site& site : system_.flow.sites_of(entity)) {
      if ((process && site.process != process) || (runnable && site.runnable != runnable) ||
          (is_read_type(type) && !may_read(site.item)) ||
          (is_write_type(type) && !may_write(site.item))) {
        continue;
      }
      if (!moment) moment = Moment{.task = site.task, .counters = {site.counter}};
      if (moment->task != site.task) {
        return refuse(fmt::format("its {} happens in several tasks", described(event)));
      }
      const std::size_t position = type == "terminate" ? site.end : site.begin;
      moment->earliest = std::min(moment->earliest, site.once ? position : 0);
      moment->latest = std::max(moment->latest, site.once ? position : job_end);
      moment->every = std::max(moment->every, site.every);
      moment->counters.insert(site.counter);
      if (site.conditional) {
        system_.reading.account.assume(chain_,
                                       "its events happen whatever the switches and conditions");
      }
    }
    if (moment) return moment;
    return refuse(fmt::format("its {} happens in no task of the model", described(event)));
  }

  System& system_;
  const Scope& scope_;
  Node chain_;
  Routes found_;
  std::size_t parts_seen_ = 0;
};

}  // namespace

std::string queueing_flaw(Node queue) {
  return fmt::format("its data may wait in {} for any time", described(queue));
}

Routes routes_of(System& system, Node chain) { return RouteFinder(system, chain).run(); }

}  // namespace taktmap::amalthea
