#include "taktmap/search/partition/pricer.hpp"

#include <tuple>
#include <utility>

#include "taktmap/search/partition/climb.hpp"

namespace taktmap::search {
namespace {

constexpr std::size_t columns_wanted = 8;
constexpr int most_climbs = 6;
constexpr Work pricing_patience = 10 * millisecond;
constexpr Work most_work = 200 * millisecond;

/// Pair costs flatter a set more the larger it is, so from this share of the threshold on it pays
/// to know a core's true gain. For a queue it always does.
constexpr double appraisal_share = 0.6;

}  // namespace

Pricer::Offer Pricer::price(Market& market, double threshold,
                            std::span<const Column* const> seeds) {
  market_ = &market;
  threshold_ = most_gain_ = threshold;
  started_ = meter_.spent();
  best_.clear();
  if (market.kind() == Market::Kind::ranked) price_small_sets();
  for (const Column* seed : seeds) {
    if (seed->resource == market.resource() && market.kind() == Market::Kind::core)
      climb_from(*seed);
  }

  chosen_.clear();
  candidates_.resize(std::max(candidates_.size(), market.pieces().size() + 1));
  std::vector<Candidate>& all = candidates_[0];
  all.clear();
  for (PieceId id = 0; id < market.pieces().size(); ++id) {
    const Piece& piece = market.pieces()[id];
    const Candidate candidate{id, piece.task, piece.gain_alone()};
    if (worth_keeping(candidate)) all.push_back(candidate);
  }
  sort_bottom_up(all);
  visit({.missing = market.required()});

  Offer offer{.most_gain = most_gain_};
  for (auto& [gain, column] : best_) offer.columns.push_back(std::move(column));
  return offer;
}

// By Smith's rule, with each task's pieces together. Among tasks that cost nothing, the roomiest
// is lowest.
void Pricer::sort_bottom_up(std::vector<Candidate>& candidates) {
  jobs_.fill({impossible, impossible});
  for (const Candidate& candidate : candidates) {
    const Piece& piece = market_->pieces()[candidate.piece];
    Job& job = jobs_[piece.task];
    job = {std::min(job.weight, piece.weight), std::min(job.size, piece.size)};
  }
  std::ranges::sort(candidates, {}, [&](const Candidate& candidate) {
    const Job& job = jobs_[candidate.task];
    return std::tuple(job.size > 0 ? job.weight / job.size : impossible,
                      -market_->pieces()[candidate.piece].info->deadline, candidate.task,
                      -candidate.gain, candidate.piece);
  });
}

// The pair costs of a ranked queue assume a third user.
void Pricer::price_small_sets() {
  const std::vector<Piece>& pieces = market_->pieces();
  for (PieceId a = 0; a < pieces.size(); ++a) {
    for (PieceId b = 0; b <= a; ++b) {
      const Mask tasks = bit(pieces[a].task) | bit(pieces[b].task);
      const double prizes = pieces[a].prize + (a == b ? 0 : pieces[b].prize);
      if ((market_->required() & ~tasks) != 0 || prizes <= threshold_) continue;
      if (a != b && pieces[a].task == pieces[b].task) continue;
      chosen_.assign({a, b});
      chosen_.resize(a == b ? 1 : 2);
      appraise();
    }
  }
}

void Pricer::climb_from(const Column& column) {
  chosen_.clear();
  for (auto member = column.members.rbegin(); member != column.members.rend(); ++member) {
    chosen_.push_back(market_->piece_of(member->item));
  }
  for (int step = 0; step < most_climbs && climb(*market_, chosen_); ++step) {
    meter_.spend(market_->pieces().size() * chosen_.size() * chosen_.size(), 1);
    if (appraise() == -impossible) return;
  }
}

void Pricer::visit(State state) {
  if (state.missing != 0) {
    branch_on_missing(state);
    return;
  }
  const bool worth_appraising = market_->kind() == Market::Kind::ranked
                                    ? chosen_.size() >= 3
                                    : !chosen_.empty() && state.gain > appraisal_share * threshold_;
  if (worth_appraising) {
    state.gain = std::min(state.gain, appraise());
    if (state.gain == -impossible) return;
  }
  branch(state);
}

void Pricer::branch_on_missing(const State& state) {
  const std::vector<Candidate>& candidates = candidates_[chosen_.size()];
  const double most = state.gain + sum_of_gains(candidates);
  for (const Candidate& candidate : candidates) {
    if (candidate.task != lowest(state.missing)) continue;
    if (most + std::min(candidate.gain, 0.0) <= threshold_) continue;
    if (out_of_patience()) {
      most_gain_ = std::max(most_gain_, most);
      return;
    }
    enter(state, candidate, 0);
  }
}

void Pricer::branch(const State& state) {
  std::vector<Candidate>& candidates = candidates_[chosen_.size()];
  if (state.gain + sum_of_gains(candidates) <= threshold_) return;
  bound_candidates(candidates);
  const std::size_t depth = agenda_.size();
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    if (state.gain + candidates[index].bound > threshold_) agenda_.push_back(index);
  }
  std::ranges::sort(std::span(agenda_).subspan(depth), {},
                    [&](std::size_t index) { return std::pair(candidates[index].bound, ~index); });
  while (agenda_.size() > depth) {
    const std::size_t index = agenda_.back();
    agenda_.pop_back();
    const double bound = state.gain + candidates[index].bound;
    if (bound <= threshold_) continue;
    if (out_of_patience()) {
      most_gain_ = std::max(most_gain_, bound);
    } else {
      enter(state, candidates[index], index + 1);
    }
  }
}

double Pricer::sum_of_gains(const std::vector<Candidate>& candidates) {
  double sum = 0;
  double best = 0;
  TaskId task = none;
  for (const Candidate& candidate : candidates) {
    if (std::exchange(task, candidate.task) != candidate.task) sum += std::exchange(best, 0);
    best = std::max(best, candidate.gain);
  }
  return sum + best;
}

// A column has one piece of a task at most, so they count as one job with the best of each figure.
void Pricer::bound_candidates(std::vector<Candidate>& candidates) {
  const bool smith = !candidates.empty() && jobs_[candidates.back().task].weight > 0 &&
                     meter_.applies(Rule::smith_bound);
  envelope_.clear();
  double later = 0;
  for (std::size_t end = candidates.size(); end > 0;) {
    const TaskId task = candidates[end - 1].task;
    std::size_t begin = end;
    double gain = 0;
    for (; begin > 0 && candidates[begin - 1].task == task; --begin) {
      gain = std::max(gain, candidates[begin - 1].gain);
    }
    const double others =
        smith ? envelope_.add(gain, jobs_[task].weight, jobs_[task].size) - gain : later;
    for (; end > begin; --end) candidates[end - 1].bound = candidates[end - 1].gain + others;
    later += gain;
    meter_.spend(envelope_.size() + 1, 8);
  }
}

void Pricer::enter(const State& state, const Candidate& candidate, std::size_t first) {
  const std::vector<Candidate>& before = candidates_[chosen_.size()];
  std::vector<Candidate>& after = candidates_[chosen_.size() + 1];
  meter_.spend(before.size() - first + 8, 5);
  after.clear();
  for (std::size_t index = first; index < before.size(); ++index) {
    const PieceId other = before[index].piece;
    const Candidate next{other, before[index].task,
                         before[index].gain - market_->pair_cost(candidate.piece, other)};
    if (worth_keeping(next)) after.push_back(next);
  }
  const Piece& piece = market_->pieces()[candidate.piece];
  const Mask tasks = state.tasks | bit(piece.task);
  chosen_.push_back(candidate.piece);
  visit({state.gain + candidate.gain, tasks, (state.missing | piece.mates) & ~tasks});
  chosen_.pop_back();
}

double Pricer::appraise() {
  double prizes = 0;
  for (const PieceId id : chosen_) prizes += market_->pieces()[id].prize;
  const double gain = prizes - cost_of_chosen();
  if (gain <= threshold_) return gain;
  most_gain_ = std::max(most_gain_, gain);
  const auto same = [&](const auto& known) { return std::abs(known.first - gain) < 1e-13 * gain; };
  if (std::ranges::any_of(best_, same)) return gain;
  sequencer_.solve(*market_, chosen_);
  if (auto column = sequencer_.column()) {
    const auto place = std::ranges::find_if(best_, [&](const auto& b) { return b.first < gain; });
    best_.emplace(place, gain, std::move(*column));
    if (best_.size() > columns_wanted) best_.pop_back();
    if (best_.size() == columns_wanted) threshold_ = best_.back().first;
  }
  return gain;
}

double Pricer::cost_of_chosen() {
  meter_.spend(1, 40);
  const auto key = CostMemo::key_of(chosen_);
  const auto known = key ? market_->memo().find(*key) : std::nullopt;
  if (known && meter_.applies(Rule::remembered_sets)) return *known;
  const double cost = sequencer_.solve(*market_, chosen_);
  if (key) market_->memo().store(*key, cost);
  return cost;
}

// A piece that gains nothing is better left out, unless it is tied to others.
bool Pricer::worth_keeping(const Candidate& candidate) const {
  if (candidate.gain > 0) return true;
  const Piece& piece = market_->pieces()[candidate.piece];
  return candidate.gain != -impossible &&
         (piece.mates != 0 || has(market_->required(), candidate.task));
}

bool Pricer::out_of_patience() const {
  return meter_.spent() - started_ > (best_.empty() ? most_work : pricing_patience) ||
         meter_.cancelled();
}

std::optional<Column> Pricer::renew(const Market& market, const Column& column) {
  chosen_.clear();
  Mask tasks = 0;
  Mask needed = market.required();
  for (const Column::Member& member : column.members) {
    const PieceId id = market.piece_of(member.item);
    if (id == none) continue;
    const auto clashes = [&](PieceId other) { return market.pair_cost(id, other) == impossible; };
    if (market.kind() == Market::Kind::core && std::ranges::any_of(chosen_, clashes)) continue;
    chosen_.push_back(id);
    tasks |= bit(market.pieces()[id].task);
    needed |= market.pieces()[id].mates;
  }
  if (chosen_.empty() || (needed & ~tasks) != 0) return std::nullopt;
  std::ranges::reverse(chosen_);
  sequencer_.solve(market, chosen_);
  return sequencer_.column();
}

}  // namespace taktmap::search
