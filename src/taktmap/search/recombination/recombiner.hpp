#pragma once

#include <optional>
#include <vector>

#include "taktmap/search/partition/master.hpp"
#include "taktmap/search/recombination/cover.hpp"
#include "taktmap/search/recombination/pool.hpp"

namespace taktmap::search {

/// Lowers a sum by filling all cores anew, for the offloads and queues of a given plan.
///
/// This is column generation without a proof. A linear program over the known fillings prices the
/// tasks, and the fillings that lose least at those prices breed their neighbours. Few lose little
/// enough to be part of a better plan, so a search for an exact cover among them is short.
class Recombiner {
 public:
  /// The problem must fit a `Program`.
  Recombiner(const Problem& problem, Meter& meter);

  /// The plan must meet every requirement.
  void start_from(const Plan& plan);
  [[nodiscard]] bool finished() const { return finished_; }
  /// Goes on until it has finished or the meter's slice is used up. Returns a plan if it found one
  /// that beats `best`.
  std::optional<Plan> run(Score best);

 private:
  void guess_duals();
  /// Solves the linear program over the whole pool.
  void update_prices();
  void grow_pool();
  std::optional<Plan> best_cover(const Goal& goal);

  /// What the fillings of a plan can lose in all, if it is to meet the budget.
  [[nodiscard]] double room() const;
  /// The least loss first. Those with the flag set are passed over.
  std::vector<Tile> least_losing(std::size_t count, double most_loss,
                                 bool Filling::*flag = nullptr);
  Column column_of(const Tile& tile);

  const Problem& problem_;
  Meter& meter_;
  Program program_;
  Restrictions restrictions_;  ///< The model's, and the plan's order of the ranked tasks.
  Master master_;
  Layout layout_;
  Layout trial_;
  Pool pool_;
  Cover cover_;
  Duals duals_;
  Prices prices_;
  double budget_ = 0;
  std::size_t growths_left_ = 0;
  bool finished_ = true;
};

}  // namespace taktmap::search
