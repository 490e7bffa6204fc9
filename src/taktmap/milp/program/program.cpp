#include "taktmap/milp/program/program.hpp"

#include <algorithm>
#include <cmath>

#include "taktmap/model/errors.hpp"

namespace taktmap::milp {
namespace {

/// What is left when equal numbers cancel. A nanosecond is at least 1e-9 in any unit.
constexpr double noise = 1e-11;

std::vector<Term> merged(std::vector<Term> terms) {
  std::ranges::stable_sort(terms, {}, &Term::column);
  std::vector<Term> sums;
  for (const Term& term : terms) {
    if (sums.empty() || sums.back().column != term.column) sums.push_back({term.column, 0});
    sums.back().factor += term.factor;
  }
  std::erase_if(sums, [](const Term& term) { return std::abs(term.factor) < noise; });
  return sums;
}

bool holds_at_zero(Sense sense, double limit) {
  return limit == 0 || (sense == Sense::at_most && limit > 0) ||
         (sense == Sense::at_least && limit < 0);
}

}  // namespace

void Program::grow(std::size_t entries) {
  entries_ += entries;
  if (on_growth) on_growth(entries_);
}

Expression Program::add(Column column) {
  grow(1);
  columns_.push_back(std::move(column));
  return Expression(Term{columns_.size() - 1, 1});
}

Expression Program::real(std::string name, double upper) {
  return add({std::move(name), upper, false});
}

Expression Program::integer(std::string name, double upper) {
  return add({std::move(name), upper, true});
}

void Program::require(std::string name, const Relation& relation) {
  std::vector<Term> terms = merged(relation.difference.terms());
  grow(1 + terms.size());
  const double constant = relation.difference.constant();
  const double limit = std::abs(constant) < noise ? 0 : -constant;
  if (terms.empty()) {
    if (holds_at_zero(relation.sense, limit)) return;
    terms.push_back({0, 0});
  }
  rows_.push_back({std::move(name), std::move(terms), relation.sense, limit});
}

void Program::minimize(const Expression& objective) {
  if (objective.constant() != 0) throw InternalError("a program's objective has a constant");
  objective_ = merged(objective.terms());
}

std::vector<Term> Program::objective() const {
  std::vector<bool> used(columns_.size());
  for (const Term& term : objective_) used[term.column] = true;
  for (const Row& row : rows_) {
    for (const Term& term : row.terms) used[term.column] = true;
  }
  std::vector<Term> terms = objective_;
  for (ColumnId column = 0; column < columns_.size(); ++column) {
    if (!used[column]) terms.push_back({column, 0});
  }
  if (terms.empty()) terms.push_back({0, 0});
  return terms;
}

std::vector<ColumnId> Program::file_order() const {
  std::vector<ColumnId> order;
  std::vector<bool> seen(columns_.size());
  const auto visit = [&](const std::vector<Term>& terms) {
    for (const Term& term : terms) {
      if (!seen[term.column]) order.push_back(term.column);
      seen[term.column] = true;
    }
  };
  visit(objective());
  for (const Row& row : rows_) visit(row.terms);
  return order;
}

}  // namespace taktmap::milp
