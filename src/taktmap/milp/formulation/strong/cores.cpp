// Constraints 2 to 12 in a form whose linear relaxation says more.
//
// One binary stands for "s preempts i on a core of type t". The least CPU time of s on that type is
// a constant, so most interference needs no M. Only the surplus of a task that takes a slower place
// for a segment does. A pair that cannot meet its deadlines even alone gets no binary at all.

#include <algorithm>

#include "taktmap/milp/formulation/strong/parts.hpp"

namespace taktmap::milp {
namespace {

using strong::Demand;
using strong::Rival;

/// What a task needs at least on a core type.
struct Floor {
  Duration cpu;
  Duration response;
  double cost = 0;  ///< `cpu` as the program counts it, segment by segment.
};

class Cores {
 public:
  explicit Cores(Frame& frame) : f(frame), demands_(f.tasks()) {}

  void add() {
    for (TaskId i = 0; i < f.tasks(); ++i) add_task(i);
    for_each_pair(f.tasks(), [&](TaskId a, TaskId b) {
      if (a < b) add_pair(a, b);
    });
    for (CoreId k = 0; k < f.cores(); ++k) limit_load(k);
    strong::break_symmetry(f);
    strong::order_priorities(f);
    const std::vector<Expression> S = strong::suspensions(f);
    for (TaskId i = 0; i < f.tasks(); ++i) {
      demands_[i].own += S[i];
      strong::fit(f, f.core_checkpoints, demands_[i], f.response[i]);
    }
  }

 private:
  [[nodiscard]] std::optional<Floor> floor_of(TaskId i, CoreTypeId t) const {
    if (f.decisions.on_type[i][t].is_zero()) return std::nullopt;
    const Task& task = f.model.tasks[i];
    Floor floor{task.least_cpu_time(t).value(), task.least_response(t).value()};
    for (const Segment& segment : task.segments) floor.cost += least_cost(segment, t);
    return floor;
  }

  [[nodiscard]] double least_cost(const Segment& segment, CoreTypeId t) const {
    double least = unbounded;
    for (const Place place : segment.places()) {
      if (const auto time = segment.cpu_time(t, place))
        least = std::min(least, f.ruler.cost(*time));
    }
    return least;
  }

  /// A segment's CPU time above its least. Each product of a type and a place has its own column.
  Expression surplus_of(TaskId i, std::size_t j) {
    const auto& options = f.decisions.places[i][j];
    if (options.size() == 1) return 0;
    const Segment& segment = f.model.tasks[i].segments[j];
    const std::string label = name(f.labels.tasks[i], j);
    std::vector<Expression> by_place(options.size());
    Expression surplus;
    for (CoreTypeId t = 0; t < f.types(); ++t) {
      if (!floors_[i][t]) continue;
      const double least = least_cost(segment, t);
      Expression by_type;
      for (std::size_t o = 0; o < options.size(); ++o) {
        const auto time = segment.cpu_time(t, options[o].place);
        if (!time) continue;
        const Expression both = f.program.real(name("mode", label, f.labels.types[t], o));
        surplus += (f.ruler.cost(*time) - least) * both;
        by_type += both;
        by_place[o] += both;
      }
      f.program.require(name("type", label, f.labels.types[t]),
                        equal(by_type, f.decisions.on_type[i][t]));
    }
    for (std::size_t o = 1; o < options.size(); ++o) {
      f.program.require(name("place", label, o), equal(by_place[o], options[o].chosen));
    }
    return surplus;
  }

  void add_task(TaskId i) {
    const Task& task = f.model.tasks[i];
    Demand& demand = demands_[i] = {.label = f.labels.tasks[i], .task = i, .least_own = max_time};
    auto& floors = floors_.emplace_back();
    double least = unbounded;
    for (CoreTypeId t = 0; t < f.types(); ++t) {
      const auto& floor = floors.emplace_back(floor_of(i, t));
      if (!floor) continue;
      demand.own += floor->cost * f.decisions.on_type[i][t];
      demand.least_own = std::min(demand.least_own, floor->response);
      least = std::min(least, floor->cost);
    }
    Rival& surplus = surpluses_.emplace_back(Rival{.task = i});
    for (std::size_t j = 0; j < task.segments.size(); ++j) surplus.cost += surplus_of(i, j);
    surplus.most = std::max(f.most_cpu_time(i) - least, 0.0);
    demand.own += surplus.cost;
    checkpoints_.push_back(f.core_checkpoints.of(i));
  }

  /// The jobs of s in the first checkpoint of i that holds just the two. Empty if none does.
  [[nodiscard]] std::optional<std::int64_t> least_jobs(TaskId s, TaskId i, CoreTypeId t) const {
    if (!floors_[s][t] || !floors_[i][t]) return std::nullopt;
    for (const Duration nu : checkpoints_[i]) {
      const std::int64_t jobs = f.jobs(f.core_checkpoints, s, nu);
      if (floors_[i][t]->response.ns() + Wide{jobs} * floors_[s][t]->cpu.ns() <= nu.ns()) {
        return jobs;
      }
    }
    return std::nullopt;
  }

  /// Makes s a rival of i. Returns, by core type, whether it is in the way.
  std::vector<Expression> add_rival(TaskId s, TaskId i) {
    const std::string pair = name(f.labels.tasks[s], f.labels.tasks[i]);
    std::vector<Expression> by_type(f.types());
    Expression& preempts = f.decisions.preempts[s][i];
    std::int64_t fewest = INT64_MAX;
    for (CoreTypeId t = 0; t < f.types(); ++t) {
      const auto jobs = least_jobs(s, i, t);
      if (!jobs) continue;
      by_type[t] = f.program.binary(name("preempts", pair, f.labels.types[t]));
      preempts += by_type[t];
      const double cost = floors_[s][t]->cost;
      demands_[i].rivals.push_back({s, cost * by_type[t], cost, *jobs});
      fewest = std::min(fewest, *jobs);
    }
    const Rival& surplus = surpluses_[s];
    if (!preempts.is_zero() && !surplus.cost.is_zero()) {
      const Expression felt = f.program.real(name("surplus", pair));
      f.program.require(name("felt", pair), felt >= surplus.cost - surplus.most * (1 - preempts));
      demands_[i].rivals.push_back({s, felt, surplus.most, fewest});
    }
    return by_type;
  }

  /// Of two tasks on one core, one preempts the other.
  void add_pair(TaskId a, TaskId b) {
    const std::string pair = name(f.labels.tasks[a], f.labels.tasks[b]);
    std::vector<Expression> meet = add_rival(a, b);
    const std::vector<Expression> reverse = add_rival(b, a);
    for (CoreTypeId t = 0; t < f.types(); ++t) {
      if ((meet[t] += reverse[t]).is_zero()) continue;
      const std::string& type = f.labels.types[t];
      f.program.require(name("first", pair, type), meet[t] <= f.decisions.on_type[a][t]);
      f.program.require(name("second", pair, type), meet[t] <= f.decisions.on_type[b][t]);
    }
    const Matrix& x = f.decisions.on_core;
    for (CoreId k = 0; k < f.cores(); ++k) {
      if (x[a][k].is_zero() || x[b][k].is_zero()) continue;
      f.program.require(name("share", pair, f.labels.cores[k]),
                        meet[f.model.platform.cores[k].type] >= x[a][k] + x[b][k] - 1);
    }
  }

  /// Implied by the deadlines, but not in the relaxation.
  void limit_load(CoreId k) {
    Expression load;
    for (TaskId i = 0; i < f.tasks(); ++i) {
      const auto& floor = floors_[i][f.model.platform.cores[k].type];
      if (!floor) continue;
      // In whole thousandths, so that no load is too high by less than a solver's tolerance.
      const Wide share = Wide{1000} * floor->cpu.ns() / f.model.tasks[i].period.ns();
      load += static_cast<double>(std::min<Wide>(share, 2000)) * f.decisions.on_core[i][k];
    }
    f.program.require(name("load", f.labels.cores[k]), load <= 1000);
  }

  Frame& f;
  std::vector<Demand> demands_;
  std::vector<std::vector<std::optional<Floor>>> floors_;  ///< By task and core type.
  std::vector<Rival> surpluses_;
  std::vector<std::vector<Duration>> checkpoints_;
};

}  // namespace

void add_strong_constraints(Frame& frame) { Cores(frame).add(); }

}  // namespace taktmap::milp
