#include "support/brute_force.hpp"

#include <algorithm>

namespace taktmap::testing {
namespace {

class Enumerator {
 public:
  Enumerator(const Model& model, Analysis analysis)
      : model_(model),
        analysis_(analysis),
        deployment_(model.tasks.size()),
        leaders_(thread_leaders(model)) {}

  Census run() {
    for (const auto& keyword : objective_keywords) census_[keyword.value];
    choose_core(0);
    return census_;
  }

 private:
  void choose_core(TaskId task) {
    if (task == model_.tasks.size()) {
      const auto with_its_thread = [&](TaskId id) {
        return deployment_[id].core == deployment_[leaders_[id]].core;
      };
      if (std::ranges::all_of(ids_below(task), with_its_thread)) choose_order();
      return;
    }
    for (CoreId core = 0; core < model_.platform.cores.size(); ++core) {
      deployment_[task].core = core;
      choose_places(task);
    }
  }

  void choose_places(TaskId task) {
    Assignment& assignment = deployment_[task];
    const std::vector<Segment>& segments = model_.tasks[task].segments;
    if (assignment.places.size() == segments.size()) return choose_core(task + 1);
    const Segment& segment = segments[assignment.places.size()];
    for (const Place place : segment.places()) {
      if (!segment.cpu_time(model_.platform.cores[assignment.core].type, place)) continue;
      assignment.places.push_back(place);
      choose_places(task);
      assignment.places.pop_back();
    }
  }

  [[nodiscard]] bool share_a_resource(TaskId a, TaskId b) const {
    const auto also_b = [&](Place place) {
      return place && std::ranges::count(deployment_[b].places, place) > 0;
    };
    const auto orders_both = [&](const Constraint& rule) {
      return rule.kind == Constraint::Kind::above &&
             std::ranges::count(rule.tasks, a) + std::ranges::count(rule.tasks, b) == 2;
    };
    return std::ranges::any_of(model_.constraints, orders_both) ||
           deployment_[a].core == deployment_[b].core ||
           std::ranges::any_of(deployment_[a].places, also_b);
  }

  // Neighbours that never meet can trade priorities unnoticed, so one of their orders is enough.
  void choose_order() {
    std::vector<TaskId> order = ids_below(deployment_.size());
    std::erase_if(order, [&](TaskId task) { return leaders_[task] != task; });
    const auto needless = [&](TaskId a, TaskId b) {
      return a > b && model_.executors.empty() && !share_a_resource(a, b);
    };
    do {
      if (std::ranges::adjacent_find(order, needless) != order.end()) continue;
      for (std::size_t rank = 0; rank < order.size(); ++rank) {
        deployment_[order[rank]].priority = static_cast<std::int64_t>(rank) + 1;
      }
      for (TaskId task = 0; task < deployment_.size(); ++task)
        deployment_[task].priority = deployment_[leaders_[task]].priority;
      record();
    } while (std::ranges::next_permutation(order).found);
  }

  void record() {
    const Bounds bounds = analyze(model_, deployment_, analysis_);
    if (!bounds.schedulable()) return;
    for (auto& [objective, values] : census_) {
      values.try_emplace(score(objective, model_, bounds).value(), deployment_);
    }
  }

  const Model& model_;
  Analysis analysis_;
  Deployment deployment_;
  std::vector<TaskId> leaders_;
  Census census_;
};

}  // namespace

Census brute_force(const Model& model, Analysis analysis) {
  return Enumerator(model, analysis).run();
}

}  // namespace taktmap::testing
