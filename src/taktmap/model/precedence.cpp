#include "taktmap/model/precedence.hpp"

#include <algorithm>
#include <queue>
#include <utility>

namespace taktmap {

// Kahn's topological sort, from the bottom up, so that a task rises only as far as it must.
std::vector<TaskId> in_required_order(const Model& model, const std::vector<TaskId>& wish) {
  std::vector<std::vector<TaskId>> superiors(model.tasks.size());
  std::vector<std::size_t> inferiors_left(model.tasks.size());
  const std::vector<TaskId> leaders = thread_leaders(model);
  for (const Constraint& constraint : model.constraints) {
    if (constraint.kind != Constraint::Kind::above) continue;
    for (std::size_t i = 1; i < constraint.tasks.size(); ++i) {
      superiors[leaders[constraint.tasks[i]]].push_back(leaders[constraint.tasks[i - 1]]);
      ++inferiors_left[leaders[constraint.tasks[i - 1]]];
    }
  }
  std::vector<std::size_t> place(wish.size());
  std::priority_queue<std::pair<bool, std::size_t>> lowest;
  const auto offer = [&](TaskId task) {
    if (inferiors_left[task] == 0) lowest.emplace(!model.tasks[task].interrupt, place[task]);
  };
  for (std::size_t i = 0; i < wish.size(); ++i) {
    place[wish[i]] = i;
    offer(wish[i]);
  }
  std::vector<TaskId> order;
  while (!lowest.empty()) {
    order.push_back(wish[lowest.top().second]);
    lowest.pop();
    for (const TaskId superior : superiors[order.back()]) {
      --inferiors_left[superior];
      offer(superior);
    }
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace taktmap
