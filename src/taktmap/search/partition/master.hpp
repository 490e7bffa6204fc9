#pragma once

#include <memory>
#include <vector>

#include "taktmap/search/partition/program.hpp"

class ClpSimplex;

namespace taktmap::search {

/// The linear program over the columns known so far. Costly slack keeps it feasible.
///
/// It only proposes duals and points to branch on. No proof relies on its arithmetic.
class Master {
 public:
  struct Solution {
    double value = 0;  ///< Less the problem's constant.
    Duals duals;
    std::vector<double> shares;  ///< By column.
  };

  Master(const Program& program, Meter& meter);
  ~Master();
  Master(const Master&) = delete;
  Master& operator=(const Master&) = delete;

  /// Drops all columns. `budget` is about as large as the value can usefully be.
  void reset(double budget);
  void add(std::vector<Column> columns);
  Solution solve();

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }

 private:
  struct Batch;

  void write(const Column& column, Batch& batch);

  const Program& program_;
  Meter& meter_;
  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<Column> columns_;
  std::size_t slack_count_ = 0;
  double cost_scale_ = 1;
  double time_scale_ = 1;
  std::vector<double> scratch_;  ///< By row; all zero between calls.
};

}  // namespace taktmap::search
