// The paper numbers all priorities, so n! solutions stand for far fewer schedules. Here two tasks
// have an order only if they share a core or may share a fixed-priority accelerator. Any such
// order without a circle can be numbered afterwards.

#include <algorithm>
#include <map>

#include "taktmap/milp/formulation/strong/parts.hpp"

namespace taktmap::milp::strong {
namespace {

/// Where every pair has an order, each circle contains one of three.
void forbid_circles(Frame& f, const std::string& kind, const Matrix& above) {
  const std::vector<std::string>& label = f.labels.tasks;
  for (TaskId a = 0; a < f.tasks(); ++a) {
    for_each_pair(a, [&](TaskId b, TaskId c) {
      if (above[a][b].is_zero() || above[b][c].is_zero() || above[c][a].is_zero()) return;
      f.program.require(name(kind, label[a], label[b], label[c]),
                        above[a][b] + above[b][c] + above[c][a] <= 2);
    });
  }
}

std::vector<bool> may_queue_by_priority(const Frame& f) {
  std::vector<bool> may(f.tasks());
  for (AcceleratorId q = 0; q < f.model.platform.accelerators.size(); ++q) {
    if (f.model.platform.accelerators[q].policy != Policy::fixed_priority) continue;
    for (const User& user : f.users_of(q)) may[user.task] = true;
  }
  return may;
}

/// Heavy tasks come first: pinning them settles the most.
std::vector<TaskId> by_weight(const Frame& f) {
  std::vector<TaskId> tasks;
  std::vector<double> weight;
  for (TaskId i = 0; i < f.tasks(); ++i) {
    tasks.push_back(i);
    weight.push_back(f.most_cpu_time(i) / f.ruler.exact(f.model.tasks[i].deadline));
  }
  std::ranges::stable_sort(tasks, std::greater{}, [&](TaskId i) { return weight[i]; });
  return tasks;
}

}  // namespace

void order_priorities(Frame& f) {
  const std::vector<bool> queues = may_queue_by_priority(f);
  Matrix& hp = f.decisions.outranks;
  for_each_pair(f.tasks(), [&](TaskId s, TaskId i) {
    if (!queues[s] || !queues[i]) return;
    const std::string pair = name(f.labels.tasks[s], f.labels.tasks[i]);
    hp[s][i] = s < i ? f.program.binary(name("hp", pair)) : 1 - hp[i][s];
    f.program.require(name("agree", pair), f.decisions.preempts[s][i] <= hp[s][i]);
  });
  forbid_circles(f, "order", f.decisions.preempts);
  forbid_circles(f, "queue", hp);
}

void break_symmetry(Frame& f) {
  const Matrix& x = f.decisions.on_core;
  const std::vector<TaskId> tasks = by_weight(f);
  std::map<std::pair<CoreTypeId, std::vector<bool>>, CoreId> last_of_kind;
  for (CoreId k = 0; k < f.cores(); ++k) {
    std::vector<bool> guests;
    for (const TaskId i : tasks) guests.push_back(!x[i][k].is_zero());
    const auto [last, first] =
        last_of_kind.try_emplace({f.model.platform.cores[k].type, guests}, k);
    if (first) continue;
    // A core's heaviest task is lighter than that of the like core before it.
    Expression heavier_before;
    for (const TaskId i : tasks) {
      if (x[i][k].is_zero()) continue;
      f.program.require(name("symmetry", f.labels.tasks[i], f.labels.cores[k]),
                        x[i][k] <= heavier_before);
      heavier_before += x[i][last->second];
    }
    last->second = k;
  }
}

}  // namespace taktmap::milp::strong
