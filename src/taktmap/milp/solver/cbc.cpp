// The one file that includes CBC.
//
// CBC looks at its clock only now and then, prints, has global state, and aborts on some numerical
// trouble, so it runs in a child process and reports as it goes. Its preprocessing stays off: that
// renumbers the columns, so no solution could be read before the end.

#include "taktmap/milp/solver/cbc.hpp"

#include <CbcEventHandler.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcHeuristicRINS.hpp>
#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <numbers>

#include "taktmap/milp/solver/child.hpp"

namespace taktmap::milp {
namespace {

/// The last number of a message says what the others are.
enum Kind { solution, bound, finished };

/// Times the largest M, this is still less than a coarse program's step.
constexpr double integer_tolerance = 1e-9;

/// From round factors in the objective, CBC 2.10 concludes that its value is a whole number, even
/// where it is not, and then skips better solutions. So the factors are not left round.
constexpr double unround = std::numbers::pi / 3;

double scale_of(const CbcSettings& settings) { return unround * settings.objective_scale; }

/// Whatever CBC has discarded lies above its cutoff.
double bound_of(const CbcModel& model) {
  return std::min(model.getBestPossibleObjValue(), model.getCutoff());
}

void send_solution(const CbcModel& model, const Child::Send& send) {
  Child::Message message(model.bestSolution(), model.bestSolution() + model.getNumCols());
  message.push_back(solution);
  send(message);
}

class Reporter final : public CbcEventHandler {
 public:
  explicit Reporter(const Child::Send& send) : send_(&send) {}

  [[nodiscard]] CbcEventHandler* clone() const override { return new Reporter(*this); }

  using CbcEventHandler::event;
  CbcAction event(CbcEvent what) override {
    if (model_->parentModel() != nullptr) return noAction;  // A heuristic's smaller problem.
    if (model_->bestSolution() != nullptr && model_->getObjValue() < value_) {
      value_ = model_->getObjValue();
      send_solution(*model_, *send_);
    }
    // Only between two nodes is every open one in the tree.
    if (what == treeStatus && bound_of(*model_) > bound_) {
      bound_ = bound_of(*model_);
      (*send_)({bound_, bound});
    }
    return noAction;
  }

 private:
  const Child::Send* send_;
  double value_ = unbounded;
  double bound_ = 0;
};

void load(OsiClpSolverInterface& solver, const Program& program, double objective_scale) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> indices;
  std::vector<double> factors;
  std::vector<double> least;
  std::vector<double> most;
  for (const Row& row : program.rows()) {
    for (const Term& term : row.terms) {
      indices.push_back(static_cast<int>(term.column));
      factors.push_back(term.factor);
    }
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
    least.push_back(row.sense == Sense::at_most ? -COIN_DBL_MAX : row.limit);
    most.push_back(row.sense == Sense::at_least ? COIN_DBL_MAX : row.limit);
  }
  std::vector<double> upper;
  for (const Column& column : program.columns()) {
    upper.push_back(std::min(column.upper, COIN_DBL_MAX));
  }
  std::vector<double> costs(upper.size());
  for (const Term& term : program.objective()) costs[term.column] = objective_scale * term.factor;

  const CoinPackedMatrix matrix(false, static_cast<int>(upper.size()),
                                static_cast<int>(least.size()), starts.back(), factors.data(),
                                indices.data(), starts.data(), nullptr);
  solver.loadProblem(matrix, nullptr, upper.data(), costs.data(), least.data(), most.data());
  for (ColumnId column = 0; column < upper.size(); ++column) {
    if (program.columns()[column].integer) solver.setInteger(static_cast<int>(column));
  }
}

/// Heuristics only. Cutting planes slow the strong formulation down, and a proof would have to rest
/// on their arithmetic too.
void equip(CbcModel& model) {
  CbcHeuristicDiveCoefficient dive(model);
  model.addHeuristic(&dive);
  CbcHeuristicRINS neighbourhood(model);
  model.addHeuristic(&neighbourhood);
}

void solve(const Program& program, const CbcSettings& settings, const Child::Send& send) {
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  load(solver, program, scale_of(settings));

  CbcModel model(solver);
  model.setLogLevel(0);
  model.setRandomSeed(static_cast<int>(settings.seed % INT32_MAX));
  model.setIntegerTolerance(integer_tolerance);
  model.setCutoffIncrement(scale_of(settings) * settings.least_gain);
  if (settings.cutoff < unbounded) model.setCutoff(scale_of(settings) * settings.cutoff);
  model.setPrintFrequency(50);  // Also how often it works out its bound.
  const Reporter reporter(send);
  model.passInEventHandler(&reporter);
  std::vector<int> priorities;
  for (ColumnId column = 0; column < program.columns().size(); ++column) {
    if (program.columns()[column].integer) priorities.push_back(settings.branch_order[column]);
  }
  model.passInPriorities(priorities.data(), false);
  equip(model);

  model.initialSolve();
  if (model.isInitialSolveProvenOptimal()) send({model.solver()->getObjValue(), bound});
  model.branchAndBound();
  if (model.isProvenOptimal() && model.bestSolution() != nullptr) {
    send_solution(model, send);
    send({std::min(model.getObjValue(), model.getCutoff()), finished});
  } else if (model.isProvenInfeasible()) {
    send({unbounded, finished});
  }
}

}  // namespace

CbcEnd solve_with_cbc(const Program& program, const CbcSettings& settings,
                      const CbcListener& listener) {
  Child child([&](const Child::Send& send) { solve(program, settings, send); });
  while (listener.go_on()) {
    const auto message = child.receive(std::chrono::milliseconds(20));
    if (child.gone()) return CbcEnd::failed;
    if (!message) continue;
    if (message->back() == static_cast<double>(solution)) {
      listener.on_solution(std::span(*message).first(program.columns().size()));
      continue;
    }
    listener.on_bound(message->front() / scale_of(settings));
    if (message->back() == static_cast<double>(finished)) return CbcEnd::finished;
  }
  return CbcEnd::stopped;
}

}  // namespace taktmap::milp
