#include "taktmap/analysis/obstacles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "taktmap/analysis/chains/latency.hpp"
#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/analysis/cores/runs.hpp"
#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap {
namespace {

/// Sums of rounded loads count as too much only beyond this.
constexpr double load_tolerance = 1e-9;

/// A task at its best: alone in the system, on the allowed core that suits it most.
struct Best {
  Duration response = max_time;
  Duration cpu = max_time;
  Duration switching = max_time;  ///< Of one job.
  std::vector<bool> types;        ///< Of the cores that it may and can run on.
};

Best best_of(const Platform& platform, const Task& task, Duration quickest_switch) {
  Best best;
  const CostByType least = task.least_responses(platform);
  for (CoreTypeId type = 0; type < least.size(); ++type) {
    best.types.push_back(least[type].has_value());
    if (!least[type]) continue;
    best.response = std::min(best.response, *least[type]);
    best.cpu = std::min(best.cpu, task.least_cpu_time(type).value());
  }
  for (const CoreId core : task.cores)
    best.switching =
        std::min(best.switching, switches_per_block * platform.cores[core].context_switch);
  if (task.cores.empty()) best.switching = switches_per_block * quickest_switch;
  return best;
}

/// What the periods alone add to a chain's reaction times and data ages, in any deployment.
///
/// Data can wait a period to enter each run of triggered hops. An `every` or a join in the run only
/// makes it wait for a later task's longer period instead.
ChainMetrics periods_along(const Model& model, const Chain& chain) {
  if (chain.communication == Communication::let) return let_metrics(model, chain);
  std::vector<Duration> waits;
  for (std::size_t i = 0; i < chain.tasks.size(); ++i) {
    if (i == 0 || !triggers(model, chain.tasks[i - 1], chain.tasks[i])) waits.emplace_back();
    waits.back() = std::max(waits.back(), model.tasks[chain.tasks[i]].period);
  }
  Duration whole;
  for (const Duration wait : waits) whole = std::min(whole + wait, max_time);
  return {.reaction_time = whole,
          .reduced_reaction_time = whole - waits.front(),
          .data_age = whole,
          .reduced_data_age = whole - waits.back()};
}

class Finder {
 public:
  explicit Finder(const Model& model) : model_(model), rates_(sustained_rates(model)) {
    const Duration quickest_switch =
        std::ranges::min(model.platform.cores, {}, &Core::context_switch).context_switch;
    for (const Task& task : model.tasks)
      best_.push_back(best_of(model.platform, task, quickest_switch));
  }

  std::vector<std::string> find() {
    check_deadlines();
    check_task_loads();
    check_core_load();
    check_accelerator_loads();
    check_chains();
    check_chain_periods();
    check_constraints();
    check_executors();
    check_locks();
    check_contradictions();
    return std::move(found_);
  }

 private:
  void check_deadlines() {
    for (TaskId id = 0; id < best_.size(); ++id) {
      const Task& task = model_.tasks[id];
      const Duration switching = best_[id].switching;
      if (best_[id].response + switching <= task.deadline) continue;
      found_.push_back(
          fmt::format("task {} needs {} even alone on its best core, {}and its deadline is {}",
                      quote(task.name), to_string(best_[id].response + switching),
                      switching > Duration{}
                          ? fmt::format("with {} of context switches, ", to_string(switching))
                          : "",
                      to_string(task.deadline)));
    }
  }

  /// Under triggers a task's rate is not written in the model, so it is easy to overlook.
  void check_task_loads() {
    if (!has_pipelines(model_)) return;
    for (TaskId id = 0; id < best_.size(); ++id) {
      const Task& task = model_.tasks[id];
      const double load = rates_[id] * static_cast<double>(best_[id].cpu.ns());
      if (load <= 1 + load_tolerance || best_[id].response > task.deadline) continue;
      found_.push_back(
          fmt::format("the arrivals of task {} need {:.1f} % of a core, even of its best",
                      quote(task.name), 100 * load));
    }
  }

  void check_core_load() {
    double load = 0;
    for (TaskId id = 0; id < best_.size(); ++id)
      load += rates_[id] * static_cast<double>(best_[id].cpu.ns());
    const std::size_t cores = model_.platform.cores.size();
    if (load <= static_cast<double>(cores) * (1 + load_tolerance)) return;
    found_.push_back(fmt::format(
        "the tasks need the time of {:.3f} cores at their cheapest, and the model has {}", load,
        cores));
  }

  void check_accelerator_loads() {
    const std::vector<Accelerator>& accelerators = model_.platform.accelerators;
    std::vector<double> loads(accelerators.size());
    for (TaskId id = 0; id < best_.size(); ++id) {
      for (const Segment& segment : model_.tasks[id].segments) {
        if (segment.offloads.size() != 1 || segment.places().size() != 1) continue;
        loads[segment.offloads[0].accelerator] +=
            rates_[id] * static_cast<double>(segment.offloads[0].wcet.ns());
      }
    }
    for (AcceleratorId id = 0; id < loads.size(); ++id) {
      if (!traits_of(accelerators[id].policy).queues || loads[id] <= 1 + load_tolerance) continue;
      found_.push_back(fmt::format("the work that can run only on {} loads it to {:.1f} %",
                                   quote(accelerators[id].name), 100 * loads[id]));
    }
  }

  void check_chains() {
    for (const Chain& chain : model_.chains) {
      if (!chain.max_latency) continue;
      // A task past its deadline is reported already, and could overflow the sum.
      Duration least = sampling_delay(model_, chain);
      for (const TaskId task : responding_tasks(chain)) {
        least += std::min(best_[task].response, model_.tasks[task].deadline);
      }
      if (least <= *chain.max_latency) continue;
      found_.push_back(fmt::format("chain {} takes at least {}, and its max_latency is {}",
                                   quote(chain.name), to_string(least),
                                   to_string(*chain.max_latency)));
    }
  }

  void check_chain_periods() {
    for (const Chain& chain : model_.chains) {
      for (const auto& [metric, key] : limit_keywords) {
        const std::optional<Duration> limit = chain.limit(metric);
        if (metric == Metric::latency || !limit) continue;
        const Duration least = periods_along(model_, chain).of(metric);
        if (least <= limit.value()) continue;
        found_.push_back(fmt::format("the periods along chain {} alone take {}, and its {} is {}",
                                     quote(chain.name), to_string(least), key,
                                     to_string(limit.value())));
      }
    }
  }

  /// How many cores can run one of the tasks or, for `together`, all. It counts up to `most`.
  [[nodiscard]] std::size_t cores_for(const Constraint& constraint, std::size_t most) const {
    const std::vector<Core>& cores = model_.platform.cores;
    std::size_t count = 0;
    for (CoreId core = 0; core < cores.size() && count < most; ++core) {
      const auto runs = [&](TaskId task) {
        return best_[task].types[cores[core].type] && model_.tasks[task].allows(core);
      };
      const bool apart = constraint.kind == Constraint::Kind::apart;
      if (apart ? std::ranges::any_of(constraint.tasks, runs)
                : std::ranges::all_of(constraint.tasks, runs)) {
        ++count;
      }
    }
    return count;
  }

  void check_constraints() {
    for (std::size_t index = 0; index < model_.constraints.size(); ++index) {
      const Constraint& constraint = model_.constraints[index];
      if (constraint.kind == Constraint::Kind::above) continue;
      const bool apart = constraint.kind == Constraint::Kind::apart;
      const std::size_t needed = apart ? constraint.tasks.size() : 1;
      const std::size_t cores = cores_for(constraint, needed);
      if (cores == needed) continue;
      found_.push_back(
          apart ? fmt::format(
                      "constraint {} keeps {} tasks apart, and only {} of the cores can run them",
                      index + 1, needed, cores)
                : fmt::format("constraint {} keeps tasks together, and no core can run all of them",
                              index + 1));
    }
  }

  void check_executors() {
    for (const Executor& executor : model_.executors) {
      if (cores_for({Constraint::Kind::together, executor.tasks}, 1) == 1) continue;
      found_.push_back(
          fmt::format("executor {} is one thread, and no core can run all of its callbacks",
                      quote(executor.name)));
    }
  }

  void check_locks() {
    const std::vector<std::vector<TaskId>> users = lock_users(model_);
    for (LockId id = 0; id < users.size(); ++id) {
      const Lock& lock = model_.locks[id];
      if (lock.spins() || cores_for({Constraint::Kind::together, users[id]}, 1) == 1) continue;
      found_.push_back(
          fmt::format("the users of lock {} must share a core, and none can run all of them: "
                      "across cores it needs protocol: spin",
                      quote(lock.name)));
    }
  }

  void check_contradictions() {
    const std::vector<std::vector<TaskId>> groups = core_sharers(model_);
    std::map<TaskId, std::size_t> kept_together_by;
    for (std::size_t index = 0; index < groups.size(); ++index) {
      for (const TaskId task : groups[index]) kept_together_by.emplace(task, index);
    }
    for (const Constraint& constraint : model_.constraints) {
      if (constraint.kind != Constraint::Kind::apart) continue;
      std::map<std::size_t, TaskId> met;
      for (const TaskId task : constraint.tasks) {
        const auto together = kept_together_by.find(task);
        if (together == kept_together_by.end()) continue;
        const auto [other, first] = met.emplace(together->second, task);
        if (first) continue;
        found_.push_back(
            fmt::format("tasks {} and {} must be both together and apart{}",
                        quote(model_.tasks[other->second].name), quote(model_.tasks[task].name),
                        model_.tasks[task].locks.empty()
                            ? ""
                            : ". The users of a lock that does not spin must be together"));
      }
    }
  }

  const Model& model_;
  std::vector<double> rates_;
  std::vector<Best> best_;
  std::vector<std::string> found_;
};

}  // namespace

std::vector<double> sustained_rates(const Model& model) {
  std::vector<double> rates = arrival_rates(model);
  const auto executors = executors_by_task(model);
  for (const TaskId id : in_trigger_order(model)) {
    const auto can_lag = [&](TaskId source) { return rates[source] == 0; };
    if (executors[id] || std::ranges::any_of(model.tasks[id].after, can_lag)) rates[id] = 0;
  }
  return rates;
}

std::vector<std::string> obstacles(const Model& model) { return Finder(model).find(); }

}  // namespace taktmap
