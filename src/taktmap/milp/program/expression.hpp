#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace taktmap::milp {

using ColumnId = std::size_t;

struct Term {
  ColumnId column = 0;
  double factor = 0;
};

/// A constant plus multiples of columns. It lets a constraint be written as it is printed.
class Expression {
 public:
  Expression(double constant = 0) : constant_(constant) {}  // Implicit, for `x <= 1`.
  explicit Expression(Term term) : terms_{term} {}

  [[nodiscard]] double constant() const { return constant_; }
  /// A column may come more than once.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  [[nodiscard]] bool is_zero() const { return terms_.empty() && constant_ == 0; }
  /// The value where each column has its entry of `values`.
  [[nodiscard]] double at(std::span<const double> values) const;

  Expression& operator+=(const Expression& other);
  Expression& operator*=(double factor);

 private:
  std::vector<Term> terms_;
  double constant_ = 0;
};

Expression operator+(Expression a, const Expression& b);
Expression operator-(Expression a, Expression b);
Expression operator*(double factor, Expression a);

enum class Sense { at_most, at_least, equal };

/// `difference` compared with 0.
struct Relation {
  Expression difference;
  Sense sense = Sense::equal;
};

Relation operator<=(Expression a, Expression b);
Relation operator>=(Expression a, Expression b);
Relation equal(Expression a, Expression b);

}  // namespace taktmap::milp
