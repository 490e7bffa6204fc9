#include "soundness/pipeline_shortcuts.hpp"

#include <algorithm>

#include "taktmap/model/triggers.hpp"

namespace taktmap::soundness {
namespace {

/// Tindell and Clark's holistic analysis. Times count from the arrival at a pipeline's timer.
class PlantedPipelines {
 public:
  PlantedPipelines(const System& system, PipelineShortcut shortcut)
      : tasks_(system.model.tasks),
        system_(system),
        shortcut_(shortcut),
        executors_(executors_by_task(system.model)),
        stages_(tasks_.size()) {}

  std::optional<trial::Promises> promises() && {
    if (!covered()) return std::nullopt;
    for (bool changed = true; changed;) {
      const std::vector<Stage> before = stages_;
      for (const TaskId id : in_trigger_order(system_.model)) {
        place_arrival(id);
        const auto response = executors_[id] ? callback_response(id) : thread_response(id);
        if (!response) return std::nullopt;
        stages_[id].response = std::max(stages_[id].response, *response);
      }
      changed = stages_ != before;
    }
    trial::Promises promises;
    for (const Stage& stage : stages_) promises.responses.emplace_back(stage.response);
    for (const Chain& chain : system_.model.chains)
      promises.chains.emplace_back()[Metric::latency] = latency(chain);
    return promises;
  }

 private:
  struct Stage {
    Duration earliest;  ///< Of its arrival.
    Duration latest;
    Duration response;

    friend bool operator==(const Stage&, const Stage&) = default;
  };

  [[nodiscard]] bool is(PipelineShortcut shortcut) const { return shortcut_ == shortcut; }
  [[nodiscard]] Duration cost(TaskId id) const {
    const auto& [core, priority, places] = system_.deployment[id];
    return tasks_[id].cpu_time(system_.model.platform.cores[core].type, places).value();
  }
  [[nodiscard]] bool above(TaskId high, TaskId low) const {
    return system_.deployment[high].core == system_.deployment[low].core &&
           system_.deployment[high].priority > system_.deployment[low].priority;
  }

  [[nodiscard]] bool covered() const {
    const std::vector<bool> matched = matched_joins(system_.model);
    const std::vector<TaskId> threads = thread_leaders(system_.model);
    for (TaskId id = 0; id < tasks_.size(); ++id) {
      const Task& task = tasks_[id];
      const Assignment& own = system_.deployment[id];
      if (task.may_offload() || task.may_block() || task.blocking != Duration{}) return false;
      if (system_.model.platform.cores[own.core].context_switch != Duration{}) return false;
      if (cost(id) == Duration{} || (task.after.size() > 1 && !matched[id])) return false;
      // What a callback passes on is no periodic stream, as it may drop messages.
      if (std::ranges::any_of(task.after, [&](TaskId s) { return executors_[s].has_value(); }))
        return false;
      for (TaskId other = 0; other < id; ++other) {
        if (system_.deployment[other].priority == own.priority && threads[other] != threads[id])
          return false;
      }
    }
    return true;
  }

  void place_arrival(TaskId id) {
    Stage& stage = stages_[id];
    for (const TaskId source : tasks_[id].after) {
      const Duration best =
          is(PipelineShortcut::overstated_best_case) ? cost(source) : tasks_[source].bcet;
      stage.earliest = std::max(stage.earliest, stages_[source].earliest + best);
      stage.latest = std::max(stage.latest, stages_[source].latest + stages_[source].response);
    }
  }

  [[nodiscard]] Duration spread(TaskId id) const {
    if (is(PipelineShortcut::no_jitter_passed_on)) return {};
    return stages_[id].latest - stages_[id].earliest;
  }

  /// A stage cannot be pending with its predecessor if both end within a period. But it is wrong to
  /// stop at that: the predecessor can have held back the tasks in between.
  [[nodiscard]] bool left_out(TaskId high, TaskId id) const {
    return is(PipelineShortcut::pushed_work_forgotten) && triggers(system_.model, high, id) &&
           stages_[id].latest + stages_[id].response <= tasks_[high].period;
  }

  [[nodiscard]] std::optional<Duration> window(TaskId id, Duration own) const {
    constexpr Duration longest{2'000};
    for (Duration t = own; t <= longest;) {
      Duration demand = own;
      for (TaskId high = 0; high < tasks_.size(); ++high) {
        if (!above(high, id) || left_out(high, id)) continue;
        // A callback can start late, behind others of its executor.
        const Duration late = executors_[high] ? stages_[high].response : tasks_[high].jitter;
        demand += ceil_div(t + spread(high) + late, tasks_[high].period) * cost(high);
      }
      if (demand == t) return t;
      t = demand;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Duration> thread_response(TaskId id) const {
    const Task& task = tasks_[id];
    Duration worst;
    for (std::int64_t jobs = 1;; ++jobs) {
      const auto end = window(id, jobs * cost(id));
      if (!end) return std::nullopt;
      const Duration head_start = std::max((jobs - 1) * task.period - spread(id), Duration{});
      worst = std::max(worst, task.jitter + *end - head_start);
      if (*end + task.jitter + spread(id) <= jobs * task.period) return worst;
    }
  }

  [[nodiscard]] std::optional<Duration> callback_response(TaskId id) const {
    Duration round;
    for (const TaskId callback : system_.model.executors[executors_[id].value()].tasks)
      round += cost(callback);
    const auto end = window(id, (is(PipelineShortcut::one_executor_round) ? 1 : 2) * round);
    if (!end) return std::nullopt;
    return tasks_[id].jitter + *end;
  }

  [[nodiscard]] std::optional<Duration> latency(const Chain& chain) const {
    Duration sum = stages_[chain.tasks.front()].response;
    for (std::size_t hop = 1; hop < chain.tasks.size(); ++hop) {
      const TaskId id = chain.tasks[hop];
      if (!triggers(system_.model, chain.tasks[hop - 1], id) || executors_[id]) return std::nullopt;
      if (tasks_[id].after.size() > 1 && !is(PipelineShortcut::short_branch_of_a_join))
        sum = stages_[id].latest - stages_[chain.tasks.front()].earliest;
      sum += stages_[id].response;
    }
    return sum;
  }

  const std::vector<Task>& tasks_;
  const System& system_;
  PipelineShortcut shortcut_;
  std::vector<std::optional<std::size_t>> executors_;
  std::vector<Stage> stages_;
};

}  // namespace

Contender planted(PipelineShortcut shortcut) {
  return {"planted", [shortcut](const System& system) {
            return PlantedPipelines(system, shortcut).promises();
          }};
}

}  // namespace taktmap::soundness
