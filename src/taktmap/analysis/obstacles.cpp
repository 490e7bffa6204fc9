#include "taktmap/analysis/obstacles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "taktmap/analysis/chain_latency.hpp"
#include "taktmap/model/duration_text.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap {
namespace {

/// Sums of rounded loads count as too much only beyond this.
constexpr double load_tolerance = 1e-9;

/// A task at its best: alone in the system, on the allowed core that suits it most.
struct Best {
  Duration response = max_time;
  Duration cpu = max_time;
  std::vector<bool> cores;  ///< Those that it may and can run on.
};

Best best_of(const Platform& platform, const Task& task) {
  std::vector<bool> allowed(platform.core_types.size(), task.cores.empty());
  for (const CoreId core : task.cores) allowed[platform.cores[core].type] = true;
  Best best;
  for (CoreTypeId type = 0; type < allowed.size(); ++type) {
    const auto response = allowed[type] ? task.least_response(type) : std::nullopt;
    allowed[type] = response.has_value();
    if (!response) continue;
    best.response = std::min(best.response, *response);
    best.cpu = std::min(best.cpu, task.least_cpu_time(type).value());
  }
  for (CoreId core = 0; core < platform.cores.size(); ++core) {
    best.cores.push_back(allowed[platform.cores[core].type] && task.allows(core));
  }
  return best;
}

class Finder {
 public:
  explicit Finder(const Model& model) : model_(model) {
    for (const Task& task : model.tasks) best_.push_back(best_of(model.platform, task));
  }

  std::vector<std::string> find() {
    check_deadlines();
    check_core_load();
    check_accelerator_loads();
    check_chains();
    check_constraints();
    check_contradictions();
    return std::move(found_);
  }

 private:
  void check_deadlines() {
    for (TaskId id = 0; id < best_.size(); ++id) {
      const Task& task = model_.tasks[id];
      if (best_[id].response <= task.deadline) continue;
      found_.push_back(
          fmt::format("task {} needs {} even alone on its best core, and its deadline is {}",
                      quote(task.name), to_string(best_[id].response), to_string(task.deadline)));
    }
  }

  void check_core_load() {
    double load = 0;
    for (TaskId id = 0; id < best_.size(); ++id)
      load += ratio(best_[id].cpu, model_.tasks[id].period);
    const std::size_t cores = model_.platform.cores.size();
    if (load <= static_cast<double>(cores) * (1 + load_tolerance)) return;
    found_.push_back(fmt::format(
        "the tasks need the time of {:.3f} cores at their cheapest, and the model has {}", load,
        cores));
  }

  void check_accelerator_loads() {
    const std::vector<Accelerator>& accelerators = model_.platform.accelerators;
    std::vector<double> loads(accelerators.size());
    for (const Task& task : model_.tasks) {
      for (const Segment& segment : task.segments) {
        if (segment.offloads.size() != 1 || segment.places().size() != 1) continue;
        loads[segment.offloads[0].accelerator] += ratio(segment.offloads[0].wcet, task.period);
      }
    }
    for (AcceleratorId id = 0; id < loads.size(); ++id) {
      if (accelerators[id].policy == Policy::no_contention || loads[id] <= 1 + load_tolerance)
        continue;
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

  void check_constraints() {
    for (std::size_t index = 0; index < model_.constraints.size(); ++index) {
      const auto& [kind, tasks] = model_.constraints[index];
      std::size_t for_some = 0;
      std::size_t for_all = 0;
      for (CoreId core = 0; core < model_.platform.cores.size(); ++core) {
        const auto runs = [&](TaskId task) -> bool { return best_[task].cores[core]; };
        for_some += std::ranges::any_of(tasks, runs) ? 1 : 0;
        for_all += std::ranges::all_of(tasks, runs) ? 1 : 0;
      }
      if (kind == Constraint::Kind::apart && for_some < tasks.size()) {
        found_.push_back(
            fmt::format("constraint {} keeps {} tasks apart, and only {} of the cores can run them",
                        index + 1, tasks.size(), for_some));
      } else if (kind == Constraint::Kind::together && for_all == 0) {
        found_.push_back(fmt::format(
            "constraint {} keeps tasks together, and no core can run all of them", index + 1));
      }
    }
  }

  void check_contradictions() {
    std::map<TaskId, std::size_t> kept_together_by;
    for (std::size_t index = 0; index < model_.constraints.size(); ++index) {
      const auto& [kind, tasks] = model_.constraints[index];
      if (kind != Constraint::Kind::together) continue;
      for (const TaskId task : tasks) kept_together_by.emplace(task, index);
    }
    for (const auto& [kind, tasks] : model_.constraints) {
      if (kind != Constraint::Kind::apart) continue;
      std::map<std::size_t, TaskId> met;
      for (const TaskId task : tasks) {
        const auto together = kept_together_by.find(task);
        if (together == kept_together_by.end()) continue;
        const auto [other, first] = met.emplace(together->second, task);
        if (first) continue;
        found_.push_back(fmt::format("tasks {} and {} must be both together and apart",
                                     quote(model_.tasks[other->second].name),
                                     quote(model_.tasks[task].name)));
      }
    }
  }

  const Model& model_;
  std::vector<Best> best_;
  std::vector<std::string> found_;
};

}  // namespace

std::vector<std::string> obstacles(const Model& model) { return Finder(model).find(); }

}  // namespace taktmap
