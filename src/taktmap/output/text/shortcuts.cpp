#include "taktmap/output/text/shortcuts.hpp"

#include <algorithm>
#include <bitset>
#include <optional>

#include "taktmap/model/triggers.hpp"

namespace taktmap {
namespace {

/// One pass over the triggers answers for so many hops.
constexpr std::size_t hops_at_once = 512;

std::vector<Shortcut> sampled_hops_to_triggered_tasks(const Model& model) {
  std::vector<Shortcut> hops;
  for (ChainId chain = 0; chain < model.chains.size(); ++chain) {
    const std::vector<TaskId>& tasks = model.chains[chain].tasks;
    for (std::size_t i = 1; i < tasks.size(); ++i) {
      if (model.tasks[tasks[i]].triggered() && tasks[i - 1] != tasks[i] &&
          !triggers(model, tasks[i - 1], tasks[i])) {
        hops.push_back({chain, tasks[i - 1], tasks[i]});
      }
    }
  }
  return hops;
}

}  // namespace

std::vector<Shortcut> shortcuts_in(const Model& model) {
  const std::vector<Shortcut> hops = sampled_hops_to_triggered_tasks(model);
  if (hops.empty()) return {};
  const std::vector<TaskId> order = in_trigger_order(model);
  std::vector<Shortcut> found;
  for (std::size_t first = 0; first < hops.size(); first += hops_at_once) {
    const std::size_t end = std::min(first + hops_at_once, hops.size());
    std::vector<std::bitset<hops_at_once>> reached_by(model.tasks.size());
    for (std::size_t i = first; i < end; ++i) reached_by[hops[i].producer].set(i - first);
    for (const TaskId task : order) {
      for (const TaskId source : model.tasks[task].after) reached_by[task] |= reached_by[source];
    }
    for (std::size_t i = first; i < end; ++i) {
      if (reached_by[hops[i].consumer].test(i - first)) found.push_back(hops[i]);
    }
  }
  return found;
}

std::vector<TaskId> stages_skipped_by(const Model& model, const Shortcut& shortcut) {
  std::vector<std::optional<TaskId>> next(model.tasks.size());
  std::vector<TaskId> queue{shortcut.consumer};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const TaskId source : model.tasks[queue[i]].after) {
      if (next[source]) continue;
      next[source] = queue[i];
      queue.push_back(source);
    }
  }
  std::vector<TaskId> stages;
  for (TaskId stage = next[shortcut.producer].value(); stage != shortcut.consumer;
       stage = next[stage].value()) {
    stages.push_back(stage);
  }
  return stages;
}

}  // namespace taktmap
