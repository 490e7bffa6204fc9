#pragma once

#include <memory>
#include <vector>

#include "taktmap/search/enumeration/catalogue.hpp"

class ClpSimplex;

namespace taktmap::search {

/// The linear relaxation of giving each task one set, and each set a core. Costly slack keeps it
/// feasible. It only proposes duals, so no proof relies on its arithmetic.
class PartitionProgram {
 public:
  PartitionProgram(const Problem& problem, Meter& meter);
  ~PartitionProgram();
  PartitionProgram(const PartitionProgram&) = delete;
  PartitionProgram& operator=(const PartitionProgram&) = delete;

  /// Drops all sets. `budget` is as large as the value can usefully be.
  void reset(double budget);
  void add(const CoreSet& set, double cost);
  /// The duals of the tasks, and then those of the classes.
  std::vector<double> solve();

 private:
  const Problem& problem_;
  Meter& meter_;
  std::unique_ptr<ClpSimplex> simplex_;
  double scale_ = 1;
  // The columns that the solver does not have yet, in its compressed form.
  std::vector<int> starts_;
  std::vector<int> rows_;
  std::vector<double> costs_;
};

}  // namespace taktmap::search
