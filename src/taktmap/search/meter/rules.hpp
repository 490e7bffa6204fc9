#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <initializer_list>

#include "taktmap/model/keyword.hpp"

namespace taktmap::search {

/// Every engine, bound and pruning rule. Each can be switched off and counts how often it fired,
/// so that tests can show it at work and benchmarks can show what it buys.
enum class Rule {
  // Engines.
  annealing,
  recombining,
  insertion,
  partition,
  enumeration,
  probing,
  overload,
  convex_bound,
  // Rules within them.
  mode_dominance,
  core_symmetry,
  twin_cores,
  twin_modes,
  deadline_order,
  insertion_cost,
  queue_columns,
  chain_caps,
  smith_bound,
  remembered_sets,
  remembered_orders,
  vectors,
};

inline constexpr auto rule_keywords = std::to_array<Keyword<Rule>>({
    {Rule::annealing, "annealing"},
    {Rule::recombining, "recombining"},
    {Rule::insertion, "insertion"},
    {Rule::partition, "partition"},
    {Rule::enumeration, "enumeration"},
    {Rule::probing, "probing"},
    {Rule::overload, "overload"},
    {Rule::convex_bound, "convex-bound"},
    {Rule::mode_dominance, "mode-dominance"},
    {Rule::core_symmetry, "core-symmetry"},
    {Rule::twin_cores, "twin-cores"},
    {Rule::twin_modes, "twin-modes"},
    {Rule::deadline_order, "deadline-order"},
    {Rule::insertion_cost, "insertion-cost"},
    {Rule::queue_columns, "queue-columns"},
    {Rule::chain_caps, "chain-caps"},
    {Rule::smith_bound, "smith-bound"},
    {Rule::remembered_sets, "remembered-sets"},
    {Rule::remembered_orders, "remembered-orders"},
    {Rule::vectors, "vectors"},
});

class Rules {
 public:
  static Rules all_but(std::initializer_list<Rule> off) {
    Rules rules;
    for (const Rule rule : off) rules.switch_off(rule);
    return rules;
  }

  void switch_off(Rule rule) { off_.set(static_cast<std::size_t>(rule)); }
  [[nodiscard]] bool has(Rule rule) const { return !off_[static_cast<std::size_t>(rule)]; }

 private:
  std::bitset<rule_keywords.size()> off_;
};

/// How often each rule fired.
class Tally {
 public:
  void count(Rule rule) { ++counts_[static_cast<std::size_t>(rule)]; }
  [[nodiscard]] std::uint64_t of(Rule rule) const {
    return counts_[static_cast<std::size_t>(rule)];
  }
  Tally& operator+=(const Tally& other) {
    for (std::size_t i = 0; i < counts_.size(); ++i) counts_[i] += other.counts_[i];
    return *this;
  }

 private:
  std::array<std::uint64_t, rule_keywords.size()> counts_{};
};

}  // namespace taktmap::search
