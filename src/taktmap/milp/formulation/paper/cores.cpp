// Constraints 2 to 12 of Casini et al., as published. Row cN is their Constraint N, and the indices
// are theirs: tasks i and s, segment j, core k, priority p, checkpoint g.

#include <algorithm>

#include "taktmap/milp/formulation/paper/suspensions.hpp"

namespace taktmap::milp {
namespace {

/// The paper leaves M open. This is the least power of ten above all that it must switch off.
double big_m(const Frame& f) {
  auto most = static_cast<double>(f.tasks());
  const auto deadline = [&](TaskId i) { return f.model.tasks[i].deadline; };
  for (TaskId i = 0; i < f.tasks(); ++i) {
    double demand = f.ruler.time(deadline(i));
    for (TaskId s = 0; s < f.tasks(); ++s) {
      if (s != i) demand += f.jobs(f.core_checkpoints, s, deadline(i)) * f.most_cpu_time(s);
    }
    most = std::max(most, demand);
    for (std::size_t j = 0; j < f.decisions.places[i].size(); ++j) {
      for (const Decisions::Option& option : f.decisions.places[i][j]) {
        const Expression time = f.cpu_time(i, j, option.place);
        for (const Term& term : time.terms()) most = std::max(most, term.factor);
      }
    }
  }
  for (AcceleratorId q = 0; q < f.model.platform.accelerators.size(); ++q) {
    const Checkpoints checkpoints = Checkpoints::of_accelerator(f.model, q);
    const std::vector<User> users = f.users_of(q);
    for (const User& user : users) {
      double demand = 0;
      for (const User& other : users) {
        demand += f.jobs(checkpoints, other.task, deadline(user.task)) * other.total;
      }
      most = std::max(most, 2 * demand);  // Blocking adds less than as much again.
    }
  }
  double power = 10;
  while (power < most) power *= 10;
  return power;
}

/// Constraint 2: whether two tasks share a core.
Matrix same_core(Frame& f) {
  const Matrix& x = f.decisions.on_core;
  Matrix same = zeros(f.tasks(), f.tasks());
  for_each_pair(f.tasks(), [&](TaskId i, TaskId s) {
    const std::string pair = name(f.labels.tasks[i], f.labels.tasks[s]);
    Expression on_any;
    for (CoreId k = 0; k < f.cores(); ++k) {
      const std::string& core = f.labels.cores[k];
      const Expression both = f.program.binary(name("spk", pair, core));
      f.program.require(name("c2a", pair, core), both >= 1 - (2 - x[i][k] - x[s][k]));
      f.program.require(name("c2b", pair, core), both <= x[i][k]);
      f.program.require(name("c2c", pair, core), both <= x[s][k]);
      on_any += both;
    }
    same[i][s] = f.program.binary(name("sp", pair));
    f.program.require(name("c2d", pair), equal(same[i][s], on_any));
  });
  return same;
}

/// Constraints 3 and 4: each task has a priority of its own.
std::vector<Expression> priorities(Frame& f) {
  std::vector<Expression> priority;
  std::vector<Expression> holders(f.tasks());
  for (const std::string& task : f.labels.tasks) {
    Expression held;
    Expression value;
    for (std::size_t p = 1; p <= f.tasks(); ++p) {
      const Expression has = f.program.binary(name("pr", task, p));
      held += has;
      holders[p - 1] += has;
      value += static_cast<double>(p) * has;
    }
    priority.push_back(f.program.integer(name("P", task), static_cast<double>(f.tasks())));
    f.program.require(name("c3a", task), equal(held, 1));
    f.program.require(name("c4", task), equal(priority.back(), value));
  }
  for (std::size_t p = 1; p <= f.tasks(); ++p) {
    f.program.require(name("c3b", p), equal(holders[p - 1], 1));
  }
  return priority;
}

/// Constraints 5 and 6: which of two tasks has the higher priority.
Matrix higher_priority(Frame& f, double M) {
  const std::vector<Expression> P = priorities(f);
  Matrix hp = zeros(f.tasks(), f.tasks());
  for_each_pair(f.tasks(), [&](TaskId i, TaskId s) {
    hp[i][s] = f.program.binary(name("hp", f.labels.tasks[i], f.labels.tasks[s]));
  });
  for_each_pair(f.tasks(), [&](TaskId i, TaskId s) {
    const std::string pair = name(f.labels.tasks[i], f.labels.tasks[s]);
    f.program.require(name("c5", pair), equal(hp[i][s] + hp[s][i], 1));
    f.program.require(name("c6a", pair), -M * hp[i][s] <= P[s] - P[i]);
    f.program.require(name("c6b", pair), P[s] - P[i] <= M * (1 - hp[i][s]));
  });
  return hp;
}

/// Constraints 8 and 9: the CPU time of a task.
Expression wcet(Frame& f, TaskId i, double M) {
  const std::string& task = f.labels.tasks[i];
  Expression segments;
  for (std::size_t j = 0; j < f.decisions.places[i].size(); ++j) {
    const Expression segment = f.program.real(name("Cseg", task, j));
    for (const auto& [place, chosen] : f.decisions.places[i][j]) {
      f.program.require(
          place ? name("c8b", task, j, f.labels.accelerators[*place]) : name("c8a", task, j),
          segment >= f.cpu_time(i, j, place) - M * (1 - chosen));
    }
    segments += segment;
  }
  Expression total = f.program.real(name("C", task));
  f.program.require(name("c9", task), total >= segments);
  return total;
}

/// Constraints 11 and 12: the demand fits one checkpoint, and bounds the response time.
void bound_response(Frame& f, TaskId i, const Expression& own, const Matrix& I, double M) {
  const std::string& task = f.labels.tasks[i];
  const std::vector<Duration> nu = f.core_checkpoints.of(i);
  Expression selected;
  for (std::size_t g = 0; g < nu.size(); ++g) {
    Expression demand = own;
    for (TaskId s = 0; s < f.tasks(); ++s) {
      if (s != i) demand += f.jobs(f.core_checkpoints, s, nu[g]) * I[s][i];
    }
    const Expression candidate = f.program.real(name("RTC", task, g));
    const Expression y = f.program.binary(name("y", task, g));
    f.program.require(name("c11a", task, g), candidate >= demand);
    f.program.require(name("c11b", task, g), candidate <= f.ruler.time(nu[g]) + M * (1 - y));
    f.program.require(name("c11c", task, g), f.response[i] >= candidate - M * (1 - y));
    selected += y;
  }
  f.program.require(name("c11d", task), equal(selected, 1));
  f.program.require(name("c12", task), f.response[i] <= f.ruler.time(f.model.tasks[i].deadline));
}

}  // namespace

void add_paper_constraints(Frame& f) {
  const double M = big_m(f);
  const Matrix same = same_core(f);
  const Matrix& hp = f.decisions.outranks = higher_priority(f, M);
  std::vector<Expression> C;
  for (TaskId i = 0; i < f.tasks(); ++i) C.push_back(wcet(f, i, M));

  // Constraint 10: what one job of i takes from s.
  Matrix I = zeros(f.tasks(), f.tasks());
  for_each_pair(f.tasks(), [&](TaskId i, TaskId s) {
    const std::string pair = name(f.labels.tasks[i], f.labels.tasks[s]);
    I[i][s] = f.program.real(name("I", pair));
    f.program.require(name("c10", pair), I[i][s] >= C[i] - M * (2 - hp[i][s] - same[i][s]));
    f.decisions.preempts[i][s] = hp[i][s] + same[i][s] - 1;
  });

  const std::vector<Expression> S = paper::suspensions(f, M);
  for (TaskId i = 0; i < f.tasks(); ++i) bound_response(f, i, C[i] + S[i], I, M);
}

}  // namespace taktmap::milp
