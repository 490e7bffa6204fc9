#include "taktmap/search/partition/partition_search.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "taktmap/search/partition/assembly.hpp"

namespace taktmap::search {
namespace {

/// A node that cannot be closed is split once its bound is this close, as a share of what it lacks.
constexpr double close_enough = 0.3;
constexpr Work patience = 5 * millisecond;
constexpr double first_width = 0.05;
constexpr double hinted = 4;

/// Whether the program has the objective in it, or only asks if the goal can be met.
bool priced(Objective objective) { return is_sum(objective) || is_latency(objective); }

std::vector<Column> unpacked(const std::vector<std::uint16_t>& words) {
  std::vector<Column> columns;
  for (auto word = words.begin(); word != words.end();) {
    Column& column = columns.emplace_back(Column{.resource = *word++});
    column.members.resize(*word++);
    for (Column::Member& member : column.members) member.item = *word++;
  }
  return columns;
}

void pack(const Column& column, std::vector<std::uint16_t>& words) {
  const auto put = [&](std::size_t word) { words.push_back(static_cast<std::uint16_t>(word)); };
  put(column.resource);
  put(column.members.size());
  for (const Column::Member& member : column.members) put(member.item);
}

}  // namespace

PartitionSearch::PartitionSearch(const Problem& problem, Meter& meter)
    : problem_(problem),
      meter_(meter),
      program_(problem),
      root_(restrictions_of(problem)),
      outlook_(program_, meter),
      pricer_(meter),
      master_(program_, meter),
      layout_(problem, meter) {
  for (ResourceId resource = 0; resource < program_.resource_count(); ++resource) {
    markets_.emplace_back(program_, resource, meter);
  }
}

Findings<PartitionSearch::Node> PartitionSearch::explore(Node node, const Goal& goal,
                                                         const Plan& best) {
  goal_ = &goal;
  budget_ = priced(problem_.objective) ? static_cast<double>(goal.most - problem_.constant) : 0;
  // The goal of a sum is no part of the program, so a better plan need not restart the node.
  const bool resumed = std::exchange(unfinished_, nullptr) == node.hints && node.hints &&
                       (is_sum(problem_.objective) || goal.most == unfinished_most_);
  if (refuted(node) || !(resumed || set_up(node, best))) return {};
  const Verdict verdict = generate_columns(node);
  if (verdict == Verdict::closed) return {};
  node.hints = hints();
  node.hinted_bound = centre_bound_;

  const std::vector<Pick> picked = picks();
  Findings<Node> findings{.plan = evaluated(rounded(program_, restrictions_, picked))};
  if (findings.plan || verdict == Verdict::unfinished) {
    unfinished_ = node.hints;
    unfinished_most_ = goal.most;
    findings.open.push_back(std::move(node));
  } else if (const auto question =
                 next_question(program_, outlook_, restrictions_, picked, centre_)) {
    for (const bool yes : {false, true}) {
      findings.open.push_back(node);
      findings.open.back().answers.emplace_back(*question, yes);
    }
  } else {
    findings.plan = evaluated(only_plan(program_, restrictions_));
  }
  return findings;
}

bool PartitionSearch::set_up(const Node& node, const Plan& best) {
  restrictions_ = root_;
  for (const auto& [question, yes] : node.answers) answer(restrictions_, question, yes);
  if (!outlook_.derive(restrictions_, *goal_)) return false;

  round_ = stalls_ = 0;
  width_ = first_width;
  centre_ = node.hints ? node.hints->duals : Duals(program_.row_count());
  for (TaskId task = 0; !node.hints && task < problem_.tasks.size(); ++task) {
    centre_[task] = problem_.tasks[task].weight * static_cast<double>(problem_.tasks[task].floor);
  }
  centre_bound_ = node.hinted_bound.value_or(-impossible);
  for (Market& market : markets_) {
    market.stock(outlook_, restrictions_);
    market.set_prices(centre_);
  }
  std::vector<Column> columns;
  for (const Column& old :
       node.hints ? unpacked(node.hints->columns) : columns_of(program_, best)) {
    if (auto column = pricer_.renew(markets_[old.resource], old))
      columns.push_back(std::move(*column));
  }
  master_.reset(budget_);
  master_.add(std::move(columns));
  return true;
}

PartitionSearch::Verdict PartitionSearch::generate_columns(Node& node) {
  for (const int first_round = round_;; ++round_) {
    if (is_sum(problem_.objective)) master_.fence(centre_, width_);
    solution_ = master_.solve();
    const double lacking = budget_ - solution_.value;
    const bool settled =
        priced(problem_.objective)
            ? round_ > 0 && solution_.value - centre_bound_ < close_enough * lacking
            : solution_.value < 1e-9;
    if (settled && !solution_.fenced) return Verdict::split;
    // A node that is taken up again starts cold, so a slice must be long enough to get somewhere.
    if (meter_.cancelled() ||
        (meter_.exhausted() && round_ > first_round + (first_round == 0 ? 8 : 0)))
      return Verdict::unfinished;

    std::vector<Column> columns = price(solution_.duals, node);
    if (refuted(node)) return Verdict::closed;
    // New columns that the solver will not take are lost in its tolerances.
    stalls_ = solution_.moved ? 0 : stalls_ + 1;
    if (stalls_ > 8) columns.clear();
    if (columns.empty() && !solution_.fenced) return Verdict::split;
    if (columns.empty()) width_ *= 2;
    master_.add(std::move(columns));
  }
}

std::vector<Column> PartitionSearch::price(Duals duals, Node& node) {
  // The longest latency is at least any average of the latencies.
  const std::vector<Program::ChainRow>& chains = program_.chain_rows();
  const auto chain_duals = std::span(duals).subspan(program_.first_chain_row());
  double averaged = 0;
  for (std::size_t i = 0; i < chains.size(); ++i) averaged += chains[i].limit ? 0 : chain_duals[i];

  double bound = 0;
  double magnitude = 0;
  const auto add = [&](double term) {
    bound += term;
    magnitude += std::abs(term);
  };
  for (std::size_t i = 0; i < chains.size(); ++i) {
    if (!chains[i].limit && averaged > 1) chain_duals[i] /= averaged;
    add(chain_duals[i] *
        static_cast<double>(problem_.chain_periods[chains[i].chain] - chains[i].limit.value_or(0)));
  }
  for (TaskId task = 0; task < problem_.tasks.size(); ++task) add(duals[task]);
  magnitude += std::accumulate(
      duals.begin(), duals.begin() + static_cast<std::ptrdiff_t>(program_.first_chain_row()), 0.0);

  std::vector<Column> improving;
  const double tolerance = 2e-12 * std::max(budget_, magnitude);
  for (Market& market : markets_) {
    const RowId row = program_.capacity_row(market.resource());
    market.set_prices(duals);
    Pricer::Offer offer = pricer_.price(market, duals[row] + tolerance, patience);
    add(-program_.capacity(market.resource()) * offer.most_gain);
    for (Column& column : offer.columns) {
      if (program_.gain(column, solution_.duals) > solution_.duals[row] + tolerance) {
        improving.push_back(std::move(column));
      }
    }
  }

  if (bound > centre_bound_) {
    centre_bound_ = bound;
    centre_ = std::move(duals);
  }
  if (priced(problem_.objective)) {
    node.bound = std::max(node.bound, safe_bound(problem_, problem_.constant + bound, magnitude));
  } else if (safe_bound(problem_, bound, magnitude) > 0) {
    node.bound = no_deployment;
  }
  return improving;
}

bool PartitionSearch::refuted(const Node& node) const { return node.bound > goal_->most; }

/// The picks, and the other columns that come closest to being picked.
std::shared_ptr<const PartitionSearch::Hints> PartitionSearch::hints() const {
  const std::vector<Column>& columns = master_.columns();
  std::vector<std::pair<double, std::size_t>> by_loss;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    const double price = solution_.duals[program_.capacity_row(columns[index].resource)];
    const double loss = price - program_.gain(columns[index], solution_.duals);
    by_loss.emplace_back(solution_.shares[index] > 0 ? -impossible : loss, index);
  }
  std::ranges::sort(by_loss);
  by_loss.resize(std::min<std::size_t>(by_loss.size(), hinted * program_.row_count()));
  Hints hints{.duals = centre_};
  for (const auto& [loss, index] : by_loss) pack(columns[index], hints.columns);
  return std::make_shared<const Hints>(std::move(hints));
}

std::vector<Pick> PartitionSearch::picks() const {
  std::vector<Pick> picked;
  for (std::size_t index = 0; index < solution_.shares.size(); ++index) {
    if (solution_.shares[index] > 1e-7)
      picked.push_back({&master_.columns()[index], solution_.shares[index]});
  }
  return picked;
}

std::optional<Plan> PartitionSearch::evaluated(const std::optional<Plan>& plan) {
  if (!plan) return std::nullopt;
  for (const auto& [task, mode, core] : plan->entries) {
    if (problem_.cpu(task, mode, problem_.class_of[core]) == never) return std::nullopt;
  }
  layout_.load(*plan);
  if (!layout_.within(*goal_) || layout_.value() > goal_->most) return std::nullopt;
  return layout_.solution();
}

}  // namespace taktmap::search
