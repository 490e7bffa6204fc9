#include "taktmap/milp/program/expression.hpp"

#include <utility>

namespace taktmap::milp {

double Expression::at(std::span<const double> values) const {
  double total = constant_;
  for (const Term& term : terms_) total += term.factor * values[term.column];
  return total;
}

Expression& Expression::operator+=(const Expression& other) {
  terms_.insert(terms_.end(), other.terms_.begin(), other.terms_.end());
  constant_ += other.constant_;
  return *this;
}

Expression& Expression::operator*=(double factor) {
  for (Term& term : terms_) term.factor *= factor;
  constant_ *= factor;
  return *this;
}

Expression operator+(Expression a, const Expression& b) { return std::move(a += b); }
Expression operator-(Expression a, Expression b) { return std::move(a += b *= -1); }
Expression operator*(double factor, Expression a) { return std::move(a *= factor); }

Relation operator<=(Expression a, Expression b) {
  return {std::move(a) - std::move(b), Sense::at_most};
}

Relation operator>=(Expression a, Expression b) {
  return {std::move(a) - std::move(b), Sense::at_least};
}

Relation equal(Expression a, Expression b) { return {std::move(a) - std::move(b), Sense::equal}; }

}  // namespace taktmap::milp
