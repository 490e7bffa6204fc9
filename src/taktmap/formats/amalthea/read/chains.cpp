// A chain's metrics here count one period for each task that samples its input. Whatever the file's
// chain can take beyond that comes off its limits.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "taktmap/formats/amalthea/document/properties.hpp"
#include "taktmap/formats/amalthea/read/event_paths.hpp"
#include "taktmap/formats/amalthea/read/links.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

constexpr std::size_t most_derived_chains = 1'000;
constexpr std::size_t most_derivation_steps = 1'000'000;

Duration capped(Wide ns) { return Duration::checked(std::clamp<Wide>(ns, 0, max_time.ns())); }

class ChainReader {
 public:
  explicit ChainReader(System& system)
      : system_(system), account_(system.reading.account), tasks_(system.software.tasks) {}

  std::vector<Chain> run() {
    std::vector<Node> declared = system_.reading.kept("constraintsModel", "eventChains");
    for (const Node node : system_.reading.kept("swModel", "processChains")) {
      declared.push_back(node);
    }
    for (const Node node : declared) read(node);
    if (system_.reading.options.derive_chains) {
      derive();
    } else if (declared.empty()) {
      account_.read(
          "no event chains; --derive-chains makes chains from who writes and reads each label");
    }
    return std::move(chains_);
  }

 private:
  void read(Node node) {
    const LatencyLimits limits = system_.requirements.latencies[node];
    auto [routes, flaw, onset] = routes_of(system_, node);
    bool from_activation = onset == Onset::activation;
    for (Route& route : routes) {
      if (onset != Onset::later && start_at_timer(route)) from_activation = true;
      if (skip_early_triggers(node, route)) from_activation = true;
      if (flaw.empty()) flaw = flaw_in(node, route, limits);
    }
    if (!flaw.empty()) {
      if (!limits.any()) return account_.leave_out(node, flaw);
      return account_.stop(node,
                           fmt::format("its limit cannot be checked, since {}: mend the chain, "
                                       "or leave it out with --omit",
                                       flaw));
    }
    for (std::size_t way = 0; way < routes.size(); ++way) {
      const std::string name(name_of(node));
      add(node, routes.size() > 1 ? fmt::format("{}/{}", name, way + 1) : name, routes[way], limits,
          from_activation);
    }
  }

  [[nodiscard]] const Timing& timing_of(TaskId id) const {
    return system_.software.source(id).timing;
  }

  /// Whether the hop at this place of the route is `after` the one before it.
  [[nodiscard]] bool is_triggered(const Route& route, std::size_t i) const {
    return std::ranges::count(system_.software.task(route[i].task).after, route[i - 1].task) > 0;
  }

  /// A task that waits for others starts with its timer, and so before it arrives in the model.
  /// Returns whether that put tasks before the route.
  bool start_at_timer(Route& route) const {
    if (!timing_of(route.front().task).waits) return false;
    const std::vector<TaskId> path = path_to(system_.software, route.front().task);
    Route before;
    for (std::size_t i = 0; i + 1 < path.size(); ++i) before.push_back({path[i]});
    route.insert(route.begin(), before.begin(), before.end());
    return !before.empty();
  }

  /// A task that arrives with the first one already counts the time up to its trigger, and would
  /// count a period more as a second hop. Returns whether that took tasks off the route.
  bool skip_early_triggers(Node node, Route& route) {
    const std::size_t length = route.size();
    while (route.size() > 1 && passes_with_trigger(route[0], route[1])) route.erase(route.begin());
    if (route.size() == length) return false;
    account_.read(node, fmt::format("it starts at {}, whose release jitter covers the tasks before",
                                    task_name(route.front().task)));
    return true;
  }

  /// Whether each job of `from` has passed its data on when it triggers a job of `to` early.
  bool passes_with_trigger(const Hop& from, const Hop& to) {
    const Timing& timing = timing_of(to.task);
    if (!timing.arrives_with || std::max(from.task, to.task) >= tasks_.size() ||
        timing.arrives_with != system_.software.sources[from.task].node || timing.may_skip ||
        tasks_[to.task].period != tasks_[from.task].period || from.every > 1 || to.every > 1 ||
        system_.flow.has_timed_access(from.task) || system_.flow.sole_queue(from.task, to.task)) {
      return false;
    }
    const auto position = system_.flow.handoff_by_trigger(from.task, to.task);
    return position && from.position <= *position;
  }

  [[nodiscard]] std::string task_name(TaskId id) const {
    return quote(system_.software.task(id).name);
  }

  bool is_timed(Node node, const Route& route) {
    const auto has_timed_access = [&](Hop hop) { return system_.flow.has_timed_access(hop.task); };
    return keyword_property(system_.reading.scope, node, key::communication,
                            communication_keywords) == Communication::let ||
           std::ranges::any_of(route, has_timed_access);
  }

  /// Whether a job of this hop starts with each output of the hop before it.
  [[nodiscard]] bool runs_on_each_input(const Route& route, std::size_t i) const {
    const Timing& timing = timing_of(route[i].task);
    return is_triggered(route, i) && !timing.may_skip && timing.every == 1;
  }

  /// Whether a job of the next hop starts only with an output of this one, and so reads it fresh.
  [[nodiscard]] bool is_read_fresh(const Route& route, std::size_t i) const {
    return is_triggered(route, i + 1) && !system_.software.task(route[i + 1].task).joins(Join::any);
  }

  /// Whether a bound needs the longest time between two jobs of this hop.
  [[nodiscard]] bool relies_on_gap(const Route& route, std::size_t i,
                                   const LatencyLimits& limits) const {
    if (i > 0 && !runs_on_each_input(route, i)) return true;
    if (limits.recorded != decltype(limits.recorded){}) return true;
    return limits.age && i + 1 < route.size() && !is_read_fresh(route, i);
  }

  std::string flaw_in(Node node, const Route& route, const LatencyLimits& limits) {
    const bool timed = is_timed(node, route);
    for (std::size_t i = 0; i < route.size(); ++i) {
      const TaskId task = route[i].task;
      if (!timing_of(task).arrivals.longest_gap && relies_on_gap(route, i, limits)) {
        return fmt::format("the task {} may pause for any time", task_name(task));
      }
      if (timed && (!timing_of(task).arrivals.synchronous || route[i].every > 1)) {
        return fmt::format(
            "logical execution time is covered only without offsets or skipped jobs, "
            "unlike those of the task {}",
            task_name(task));
      }
      if (i == 0 || std::max(route[i - 1].task, task) >= tasks_.size()) continue;
      if (const Node queue = system_.flow.sole_queue(route[i - 1].task, task))
        return queueing_flaw(queue);
      if (is_triggered(route, i)) {
        if (route[i - 1].every == 1 && route[i].every == 1) continue;
        return fmt::format("a counter skips its calls on the triggered step from {} to {}",
                           task_name(route[i - 1].task), task_name(task));
      }
      if (is_only_indirect(route[i - 1].task, task)) {
        return fmt::format("data passes from {} to {} only through tasks that it does not name",
                           task_name(route[i - 1].task), task_name(task));
      }
    }
    return {};
  }

  bool is_only_indirect(TaskId from, TaskId to) {
    if (from == to || std::ranges::binary_search(system_.flow.readers_of(from), to)) return false;
    std::set<TaskId> seen{from};
    for (std::vector<TaskId> open{from}; !open.empty() && !seen.contains(to);) {
      const TaskId task = open.back();
      open.pop_back();
      for (const TaskId reader : system_.flow.readers_of(task)) {
        if (seen.insert(reader).second) open.push_back(reader);
      }
    }
    return seen.contains(to);
  }

  /// By how much the time between two jobs that pass the data on can exceed the period.
  [[nodiscard]] Wide excess_gap(const Hop& hop) const {
    const Activations& arrivals = timing_of(hop.task).arrivals;
    return Wide{arrivals.longest_gap.value_or(arrivals.period).ns()} * hop.every -
           arrivals.period.ns();
  }

  void add(Node node, std::string name, const Route& route, const LatencyLimits& limits,
           bool from_activation) {
    Chain chain{.name = std::move(name)};
    while (!names_.insert(canonical(chain.name)).second)
      chain.name += fmt::format("/{}", names_.size());
    // Going forwards, data waits for each consumer. Going backwards, it has aged at each producer.
    Wide uncounted = 0;
    Wide older = 0;
    Wide all_excess = 0;
    bool skips = false;
    for (std::size_t i = 0; i < route.size(); ++i) {
      chain.tasks.push_back(route[i].task);
      all_excess += excess_gap(route[i]);
      if (i > 0 && !runs_on_each_input(route, i)) uncounted += excess_gap(route[i]);
      if (i + 1 < route.size() && !is_read_fresh(route, i)) older += excess_gap(route[i]);
      skips = skips || (i > 0 && is_triggered(route, i) && timing_of(route[i].task).every > 1);
    }
    if (is_timed(node, route)) {
      chain.communication = Communication::let;
      account_.assume(node, "under logical execution time, a job's output appears at its deadline");
    }
    note_gaps(chain, uncounted);
    const auto limit = [&](Metric metric, std::optional<Duration> time, Wide excess) {
      if (time) tighten(chain.limit(metric), capped(time->ns() - excess));
    };
    // A latency counts from the arrival, but leaves out data that a counter skips.
    if (from_activation) limit(Metric::latency, limits.reaction, uncounted);
    if (!from_activation || skips) limit(Metric::reduced_reaction_time, limits.reaction, uncounted);
    limit(Metric::reduced_data_age, limits.age, older);
    for (const auto& [metric, word] : metric_keywords) {
      limit(metric, limits.recorded[metric], all_excess);
    }
    chains_.push_back(std::move(chain));
  }

  void note_gaps(const Chain& chain, Wide uncounted) {
    if (uncounted > 0) {
      account_.assume({}, fmt::format("chain {} can take {} more than its reported latency, since "
                                      "some of its tasks sample less often than their periods; any "
                                      "limit is lowered by that",
                                      quote(chain.name), to_string(capped(uncounted))));
    }
    if (!timing_of(chain.tasks.front()).arrivals.longest_gap) {
      account_.assume({}, fmt::format("the reaction time and data age that are reported for chain "
                                      "{} hold only while {} runs in each period",
                                      quote(chain.name), task_name(chain.tasks.front())));
    }
  }

  /// Every path without a repeat from a task that reads no other's data to one that no other reads.
  void derive() {
    std::vector<bool> is_fed(tasks_.size());
    for (TaskId task = 0; task < tasks_.size(); ++task) {
      for (const TaskId reader : system_.flow.readers_of(task)) is_fed[reader] = true;
    }
    std::vector<Route> routes;
    for (TaskId task = 0; task < tasks_.size(); ++task) {
      if (!is_fed[task] && !paths_from(task, routes)) {
        return account_.stop({},
                             fmt::format("the labels link the tasks in too many ways (the limit "
                                         "is {} chains): do without --derive-chains",
                                         most_derived_chains));
      }
    }
    std::size_t count = 0;
    for (const Route& route : routes) {
      if (const std::string flaw = flaw_in({}, route, {}); !flaw.empty()) {
        account_.leave_out({}, "derived chains in which " + flaw);
      } else {
        add({}, fmt::format("flow_{}", ++count), route, {}, true);
      }
    }
    account_.assume({}, fmt::format("{} by --derive-chains: every path of labels from a task that "
                                    "reads no other's to one that no other reads, with one job of "
                                    "each task",
                                    counted(count, "chain")));
  }

  /// Returns whether it stayed within the limits.
  bool paths_from(TaskId source, std::vector<Route>& routes) {
    Route route{{source}};
    std::vector<std::size_t> tried{0};
    std::vector<bool> on_route(tasks_.size());
    while (!route.empty()) {
      if (++steps_ > most_derivation_steps || routes.size() > most_derived_chains) return false;
      const TaskId last = route.back().task;
      const std::vector<TaskId>& readers = system_.flow.readers_of(last);
      on_route[last] = tried.back() < readers.size();
      if (!on_route[last]) {
        if (readers.empty() && route.size() > 1) routes.push_back(route);
        route.pop_back();
        tried.pop_back();
      } else if (const TaskId next = readers[tried.back()++]; !on_route[next]) {
        route.push_back({next});
        tried.push_back(0);
      }
    }
    return true;
  }

  System& system_;
  Account& account_;
  const std::vector<Task>& tasks_;
  std::vector<Chain> chains_;
  std::set<std::string> names_;
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<Chain> read_chains(System& system) { return ChainReader(system).run(); }

}  // namespace taktmap::amalthea
