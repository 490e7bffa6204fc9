#include "taktmap/milp/formulation/decisions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/model/validation.hpp"

namespace taktmap::milp {
namespace {

bool is_set(const Expression& choice, std::span<const double> values) {
  return choice.at(values) > 0.5;
}

/// The position of the one option that is set.
template <typename Option, typename Chosen>
std::size_t the_one(const std::vector<Option>& options, Chosen chosen, const Task& task,
                    std::string_view what) {
  const auto count = std::ranges::count_if(options, chosen);
  if (count != 1) {
    throw InputError(fmt::format("the solution gives task '{}' {} {}", task.name,
                                 count == 0 ? "no" : "more than one", what));
  }
  return static_cast<std::size_t>(std::ranges::find_if(options, chosen) - options.begin());
}

bool uses(const Assignment& assignment, Place place) {
  return std::ranges::find(assignment.places, place) != assignment.places.end();
}

/// Numbers the priorities so that they keep every order that matters.
void rank(const Model& model, const Decisions& decisions, std::span<const double> values,
          Deployment& deployment) {
  const auto above = [&](TaskId s, TaskId i) {
    return (deployment[s].core == deployment[i].core && is_set(decisions.preempts[s][i], values)) ||
           (share_queue(model, deployment[s], deployment[i], Policy::fixed_priority) &&
            is_set(decisions.outranks[s][i], values));
  };
  std::vector<TaskId> left;
  for (TaskId task = 0; task < deployment.size(); ++task) left.push_back(task);
  while (!left.empty()) {
    const auto top = std::ranges::find_if(left, [&](TaskId i) {
      return std::ranges::none_of(left, [&](TaskId s) { return s != i && above(s, i); });
    });
    if (top == left.end()) throw InputError("the solution's priorities go round in a circle");
    for (const TaskId other : left) {
      if (other == *top || deployment[other].core != deployment[*top].core) continue;
      if (above(*top, other)) continue;
      throw InputError(fmt::format("the solution does not say which of '{}' and '{}' comes first",
                                   model.tasks[*top].name, model.tasks[other].name));
    }
    deployment[*top].priority = static_cast<std::int64_t>(left.size());
    left.erase(top);
  }
}

}  // namespace

bool share_queue(const Model& model, const Assignment& a, const Assignment& b, Policy policy) {
  return std::ranges::any_of(a.places, [&](Place place) {
    return place && model.platform.accelerators[*place].policy == policy && uses(b, place);
  });
}

Matrix zeros(std::size_t rows, std::size_t columns) {
  return {rows, std::vector<Expression>(columns)};
}

const Expression& Decisions::placed(TaskId task, std::size_t segment, Place place) const {
  return std::ranges::find(places[task][segment], place, &Option::place)->chosen;
}

Deployment deployment_at(const Model& model, const Decisions& decisions,
                         std::span<const double> values) {
  const auto core_chosen = [&](const Expression& core) { return is_set(core, values); };
  const auto place_chosen = [&](const Decisions::Option& o) { return is_set(o.chosen, values); };
  Deployment deployment(model.tasks.size());
  for (TaskId id = 0; id < deployment.size(); ++id) {
    const Task& task = model.tasks[id];
    deployment[id].core = the_one(decisions.on_core[id], core_chosen, task, "core");
    for (const auto& options : decisions.places[id]) {
      const std::size_t chosen = the_one(options, place_chosen, task, "place for a segment");
      deployment[id].places.push_back(options[chosen].place);
    }
  }
  rank(model, decisions, values, deployment);
  validate(model, deployment);
  return deployment;
}

}  // namespace taktmap::milp
