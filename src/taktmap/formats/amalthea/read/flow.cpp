#include "taktmap/formats/amalthea/read/flow.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace taktmap::amalthea {
namespace {

constexpr std::size_t deepest_walk = 1'000;
constexpr std::size_t most_positions = 20'000'000;

}  // namespace

const std::vector<Site>& Flow::sites_of(Node object) {
  survey();
  return sites_[object];
}

const std::vector<TaskId>& Flow::readers_of(TaskId task) {
  survey();
  if (readers_[task]) return *readers_[task];
  std::set<TaskId> readers;
  for (const Node data : std::set(written_[task].begin(), written_[task].end())) {
    for (const Site& site : sites_[data]) {
      if (site.task != task && may_read(site.item)) readers.insert(site.task);
    }
  }
  return readers_[task].emplace(readers.begin(), readers.end());
}

const std::vector<Node>& Flow::tasks_activated_by(Node stimulus) {
  if (activated_.empty()) {
    for (const Node task : reading_.kept("swModel", "tasks")) {
      for (const Node own : reading_.scope.targets(task, "stimuli"))
        activated_[own].push_back(task);
    }
  }
  return activated_[stimulus];
}

bool Flow::is_queue(Node data) {
  survey();
  return queues_.contains(data);
}

Node Flow::sole_queue(TaskId from, TaskId to) {
  survey();
  if (queues_.empty()) return {};
  const auto is_read = [&](const Site& site) { return site.task == to && may_read(site.item); };
  Node queue;
  for (const Node data : written_[from]) {
    if (std::ranges::none_of(sites_[data], is_read)) continue;
    if (!queues_.contains(data)) return {};
    queue = data;
  }
  return queue;
}

std::optional<std::size_t> Flow::handoff_by_trigger(TaskId from, TaskId to) {
  const std::vector<Site>& triggers =
      sites_of(reading_.scope.targets(software_.sources[to].node, "stimuli").at(0));
  if (triggers.size() != 1 || !triggers.front().once) return std::nullopt;
  const std::size_t position = triggers.front().begin;
  const auto is_read = [&](const Site& site) { return site.task == to && may_read(site.item); };
  const auto is_late = [&](const Site& site) {
    return site.task == from && may_write(site.item) && (!site.once || site.begin > position);
  };
  for (const Node data : written_[from]) {
    if (std::ranges::any_of(sites_[data], is_read) && std::ranges::any_of(sites_[data], is_late)) {
      return std::nullopt;
    }
  }
  return position;
}

bool Flow::has_timed_access(TaskId task) {
  survey();
  return timed_.contains(task);
}

void Flow::survey() {
  if (std::exchange(surveyed_, true)) return;
  written_.resize(software_.tasks.size());
  readers_.resize(software_.tasks.size());
  for (TaskId task = 0; task < software_.tasks.size(); ++task) {
    if (software_.sources[task].is_copy()) continue;
    visits_.clear();
    const Node process = software_.sources[task].node;
    walk(process, {.task = task, .process = process});
  }
}

void Flow::enter(Node code, Site site) {
  // A second visit marks all that is inside as repeated, and a third would add nothing.
  const int visit = ++visits_[code];
  if (visit > 2 || reading_.omitted.contains(code)) return;
  site.once = site.once && visit == 1;
  site.conditional = site.conditional || code.child("executionCondition");
  Site inside = site;
  (class_of(code) == "Task" ? inside.process : inside.runnable) = code;
  walk(code, inside);
  site.end = ++position_;
  sites_[code].push_back(site);
}

void Flow::add_access(const Site& site) {
  const Node data = data_of(reading_.scope, site.item);
  sites_[data].push_back(site);
  if (may_write(site.item)) written_[site.task].push_back(data);
  if (may_read_older(site.item, data)) queues_.insert(data);
  if (attribute(site.item, "implementation") == "timed") timed_.insert(site.task);
}

void Flow::walk(Node container, const Site& around) {
  const Scope& scope = reading_.scope;
  if (++depth_ > deepest_walk || position_ > most_positions) {
    scope.fail(container, fmt::format("with their calls written out, the tasks pass the limit of "
                                      "{} items or {} levels",
                                      most_positions, deepest_walk));
  }
  for (const Node item : items_in(container)) {
    Site site = around;
    site.item = item;
    site.begin = site.end = ++position_;
    switch (item_kind(scope, item)) {
      case Item::group:
        site.once = site.once && flag_of(item, "ordered", true);
        walk(item, site);
        break;
      case Item::branches:
        site.conditional = true;
        for (const Node branch : branches_of(item)) walk(branch, site);
        break;
      case Item::call:
      case Item::server_call:
        site.every = static_cast<std::int64_t>(
            std::min<Wide>(Wide{site.every} * prescaler_of(scope, item), INT32_MAX));
        if (site.every != around.every) site.counter = site.begin;
        enter(called_by(scope, item), site);
        break;
      case Item::trigger:
        sites_[scope.required(item, "stimulus")].push_back(site);
        for (const Node callee : software_.sources[site.task].callees) {
          if (scope.target(callee, "stimuli") == scope.target(item, "stimulus")) {
            enter(callee, site);
          }
        }
        break;
      case Item::label:
      case Item::channel:
        add_access(site);
        break;
      case Item::custom_event:
        sites_[scope.required(item, "event")].push_back(site);
        break;
      default:
        break;
    }
  }
  --depth_;
}

}  // namespace taktmap::amalthea
