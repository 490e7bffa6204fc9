#include "taktmap/search/enumeration/partition_program.hpp"

#include <ClpSimplex.hpp>
#include <cmath>

namespace taktmap::search {
namespace {

/// The budget is scaled to this, far above the solver's tolerances.
constexpr double whole_budget = 1e3;

}  // namespace

PartitionProgram::PartitionProgram(const Problem& problem, Meter& meter)
    : problem_(problem), meter_(meter), simplex_(std::make_unique<ClpSimplex>()) {
  simplex_->setLogLevel(0);
  simplex_->scaling(0);
  simplex_->setMaximumIterations(10000);
}

PartitionProgram::~PartitionProgram() = default;

void PartitionProgram::reset(double budget) {
  scale_ = budget > 0 ? whole_budget / budget : 1;
  std::vector<double> least(problem_.tasks.size(), 1);
  std::vector<double> most = least;
  for (const CoreClass& on : problem_.classes) {
    least.push_back(-COIN_DBL_MAX);
    most.push_back(static_cast<double>(on.cores.size()));
  }
  starts_ = {0};
  rows_.clear();
  costs_.clear();
  simplex_->loadProblem(0, static_cast<int>(least.size()), starts_.data(), nullptr, nullptr,
                        nullptr, nullptr, nullptr, least.data(), most.data());
  for (TaskId task = 0; task < problem_.tasks.size(); ++task) {
    rows_.push_back(static_cast<int>(task));
    starts_.push_back(static_cast<int>(rows_.size()));
    costs_.push_back(2 * whole_budget);
  }
  meter_.spend(1, 30 * microsecond);
}

void PartitionProgram::add(const CoreSet& set, double cost) {
  for (const TaskId task : Members(set.tasks)) rows_.push_back(static_cast<int>(task));
  rows_.push_back(static_cast<int>(problem_.tasks.size() + set.on));
  starts_.push_back(static_cast<int>(rows_.size()));
  costs_.push_back(std::clamp(cost * scale_, -1e12, 1e12));
}

std::vector<double> PartitionProgram::solve() {
  const std::vector<double> ones(rows_.size(), 1);
  simplex_->addColumns(static_cast<int>(costs_.size()), nullptr, nullptr, costs_.data(),
                       starts_.data(), rows_.data(), ones.data());
  starts_ = {0};
  rows_.clear();
  costs_.clear();
  simplex_->primal();
  meter_.spend(simplex_->numberIterations() + 12, 4 * microsecond);
  std::vector<double> duals;
  for (int row = 0; row < simplex_->numberRows(); ++row) {
    const double dual = simplex_->dualRowSolution()[row];
    // Wild duals would make the rounding errors of a bound large.
    duals.push_back(std::abs(dual) <= 100 * whole_budget ? dual / scale_ : 0);
  }
  return duals;
}

}  // namespace taktmap::search
