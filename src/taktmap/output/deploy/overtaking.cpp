#include "taktmap/output/deploy/overtaking.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "taktmap/model/triggers.hpp"

namespace taktmap::deploy {
namespace {

/// Follows one core at a time through a pipeline.
class StageOrder {
 public:
  StageOrder(const Model& model, const Deployment& deployment)
      : model_(model),
        deployment_(deployment),
        threads_(thread_leaders(model)),
        lowest_(model.tasks.size()) {}

  /// `stages` is a whole pipeline, each after its sources.
  void add_overtakings(std::vector<Overtaking>& found, const std::vector<TaskId>& stages,
                       CoreId core) {
    for (const TaskId stage : stages) {
      Lowest lowest;
      for (const TaskId source : model_.tasks[stage].after) {
        offer(lowest, lowest_[source].first);
        offer(lowest, lowest_[source].second);
      }
      if (deployment_[stage].core == core) {
        const auto other = on_thread_of(stage, lowest.first) ? lowest.second : lowest.first;
        if (other && !below(stage, other.value())) found.push_back({other.value(), stage});
        offer(lowest, stage);
      }
      lowest_[stage] = lowest;
    }
  }

 private:
  /// The lowest stage, and the lowest on any other thread than that one's.
  using Lowest = std::pair<std::optional<TaskId>, std::optional<TaskId>>;

  [[nodiscard]] bool below(TaskId task, TaskId other) const {
    return deployment_[task].priority < deployment_[other].priority;
  }
  [[nodiscard]] bool on_thread_of(TaskId task, std::optional<TaskId> other) const {
    return other && threads_[other.value()] == threads_[task];
  }

  void offer(Lowest& lowest, std::optional<TaskId> stage) const {
    if (!stage || on_thread_of(stage.value(), lowest.first)) return;
    if (!lowest.first || below(stage.value(), lowest.first.value())) {
      lowest = {stage, lowest.first};
    } else if (!lowest.second || below(stage.value(), lowest.second.value())) {
      lowest.second = stage;
    }
  }

  const Model& model_;
  const Deployment& deployment_;
  std::vector<TaskId> threads_;
  std::vector<Lowest> lowest_;  ///< By task: among it and the stages before it, on the core.
};

}  // namespace

std::vector<Overtaking> overtakings(const Model& model, const Deployment& deployment) {
  std::vector<std::size_t> ranks(model.tasks.size());
  std::size_t rank = 0;
  for (const TaskId task : in_trigger_order(model)) ranks[task] = rank++;

  std::vector<Overtaking> found;
  StageOrder order(model, deployment);
  for (std::vector<TaskId>& stages : pipelines_in(model)) {
    std::ranges::sort(stages, {}, [&](TaskId task) { return ranks[task]; });
    std::map<CoreId, std::size_t> stages_on;
    for (const TaskId stage : stages) ++stages_on[deployment[stage].core];
    for (const auto& [core, count] : stages_on) {
      if (count > 1) order.add_overtakings(found, stages, core);
    }
  }
  std::ranges::sort(found, {}, &Overtaking::later);
  return found;
}

}  // namespace taktmap::deploy
