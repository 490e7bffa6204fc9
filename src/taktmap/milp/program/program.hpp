#pragma once

#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "taktmap/milp/program/expression.hpp"

namespace taktmap::milp {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// A variable from 0 to `upper`.
struct Column {
  std::string name;
  double upper = unbounded;
  bool integer = false;

  [[nodiscard]] bool binary() const { return integer && upper == 1; }
};

struct Row {
  std::string name;
  std::vector<Term> terms;  ///< At least one, and no column twice.
  Sense sense = Sense::equal;
  double limit = 0;
};

/// A mixed-integer linear program that minimises.
class Program {
 public:
  /// Is told the number of rows, columns and coefficients as it grows, and may throw to stop that.
  std::function<void(std::size_t)> on_growth;

  Expression real(std::string name, double upper = unbounded);
  Expression integer(std::string name, double upper);
  Expression binary(std::string name) { return integer(std::move(name), 1); }

  /// Leaves out a relation between constants that holds. There must be a column already.
  void require(std::string name, const Relation& relation);

  /// File formats disagree on constants in the objective, so it must have none.
  void minimize(const Expression& objective);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  /// With a 0 for each column that no row has, since files declare a column by using it.
  [[nodiscard]] std::vector<Term> objective() const;
  /// The columns as the objective and then the rows first use them, which is how solvers that read
  /// the program's files number them.
  [[nodiscard]] std::vector<ColumnId> file_order() const;

 private:
  Expression add(Column column);
  void grow(std::size_t entries);

  std::vector<Column> columns_;
  std::vector<Row> rows_;
  std::vector<Term> objective_;
  std::size_t entries_ = 0;
};

}  // namespace taktmap::milp
