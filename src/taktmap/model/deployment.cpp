#include "taktmap/model/deployment.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace taktmap {

std::vector<TaskId> by_priority(const Deployment& deployment) {
  std::vector<TaskId> order(deployment.size());
  std::iota(order.begin(), order.end(), TaskId{0});
  std::ranges::stable_sort(order, std::greater{},
                           [&](TaskId task) { return deployment[task].priority; });
  return order;
}

}  // namespace taktmap
