#include "taktmap/studies/generate/chains.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/model/triggers.hpp"

namespace taktmap {
namespace {

class ChainMaker {
 public:
  ChainMaker(const Model& model, Sampler& sampler)
      : model_(model),
        sampler_(sampler),
        successors_(successors_of(model)),
        matched_(matched_joins(model)),
        executors_(executors_by_task(model)) {
    for (TaskId id = 0; id < model.tasks.size(); ++id) {
      if (!model.tasks[id].triggered()) timers_.push_back(id);
    }
  }

  std::vector<TaskId> any_tasks() {
    const std::size_t count = model_.tasks.size();
    return sampler_.distinct(std::min(2 + sampler_.index(4), count), count);
  }

  std::vector<TaskId> path_from(TaskId timer) {
    std::vector<TaskId> path{timer};
    while (!successors_[path.back()].empty()) {
      const std::vector<TaskId>& next = successors_[path.back()];
      path.push_back(next[sampler_.index(next.size())]);
    }
    return path;
  }

  /// Lets a timer sample the path's output and pass it on, unless that leads back into the path.
  void add_sampled_hop(std::vector<TaskId>& path) {
    const std::vector<TaskId> more = path_from(timers_[sampler_.index(timers_.size())]);
    if (std::ranges::find_first_of(path, more) == path.end())
      path.insert(path.end(), more.begin(), more.end());
  }

  [[nodiscard]] Duration limit(const std::vector<TaskId>& tasks, Metric metric,
                               double factor) const {
    Duration least;
    for (const TaskId task : tasks) least += least_with_its_thread(task);
    return periods_along(tasks, metric) + scaled(least, factor);
  }

 private:
  [[nodiscard]] Duration least_with_its_thread(TaskId task) const {
    const auto least = [&](TaskId id) { return model_.tasks[id].least_response(big).value(); };
    const auto executor = executors_[task];
    if (!executor) return least(task);
    Duration round;
    for (const TaskId callback : model_.executors[*executor].tasks) round += least(callback);
    return round;
  }

  /// What data can spend waiting for timers, which no deployment changes.
  [[nodiscard]] Duration periods_along(const std::vector<TaskId>& tasks, Metric metric) const {
    const auto period = [&](TaskId id) { return model_.tasks[id].period; };
    Duration total;
    for (std::size_t i = 1; i < tasks.size(); ++i) {
      const Task& task = model_.tasks[tasks[i]];
      const Duration between_triggers{task.period.ns() / task.every};
      const bool joins_timers = task.joins(Join::all) && !matched_[tasks[i]];
      if (joins_timers || !triggers(model_, tasks[i - 1], tasks[i])) total += between_triggers;
      if (metric != Metric::latency) total += task.period - between_triggers;
    }
    if (metric == Metric::latency || metric == Metric::reduced_reaction_time) return total;
    total += period(tasks.front());
    return metric == Metric::reduced_data_age ? total - period(tasks.back()) : total;
  }

  const Model& model_;
  Sampler& sampler_;
  std::vector<std::vector<TaskId>> successors_;
  std::vector<bool> matched_;
  std::vector<std::optional<std::size_t>> executors_;
  std::vector<TaskId> timers_;
};

}  // namespace

void add_chains(Model& model, const GenerateOptions& options, const Shape& shape,
                const std::vector<TaskId>& heads, Sampler& sampler) {
  ChainMaker maker(model, sampler);
  const Metric metric = options.limit_metric.value_or(Metric::latency);
  for (ChainId id = 0; id < shape.chains; ++id) {
    Chain chain{fmt::format("c{}", id),
                heads.empty() ? maker.any_tasks() : maker.path_from(heads[id % heads.size()])};
    if (!heads.empty() && id >= heads.size()) maker.add_sampled_hop(chain.tasks);
    if (options.chain_limit)
      chain.limit(metric) = maker.limit(chain.tasks, metric, *options.chain_limit);
    model.chains.push_back(std::move(chain));
  }
}

}  // namespace taktmap
