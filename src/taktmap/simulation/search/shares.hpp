#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "taktmap/simulation/worst_case.hpp"

namespace taktmap::simulation {

/// A part of a search that needs nothing from the others. Its budgets are in scenarios if the
/// options count them, else in steps.
struct Share {
  std::uint64_t seed = 0;
  bool runs_periodic = false;
  std::span<const TaskId> tasks;
  std::span<const ChainId> chains;
  std::uint64_t for_random = 0;
  std::uint64_t for_tasks = 0;
  std::uint64_t for_chains = 0;
};

/// Cuts a search into shares by its budget alone, so that any number of threads finds the same.
///
/// A round climbs for every task and chain once, and a few shares split its tasks and chains. A
/// long search is many rounds, so one that is stopped early has still been through them all.
class Shares {
 public:
  Shares(const Model& model, const SearchOptions& options);

  [[nodiscard]] std::uint64_t count() const { return rounds_ * per_round_; }
  [[nodiscard]] Share at(std::uint64_t index) const;

 private:
  std::uint64_t seed_;
  std::uint64_t budget_;
  std::uint64_t fifths_for_chains_;
  std::uint64_t rounds_ = 1;
  std::uint64_t per_round_ = 1;
  std::vector<TaskId> tasks_;
  std::vector<ChainId> chains_;
};

}  // namespace taktmap::simulation
