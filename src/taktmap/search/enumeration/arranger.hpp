#pragma once

#include <optional>
#include <span>
#include <vector>

#include "taktmap/search/enumeration/catalogue.hpp"
#include "taktmap/search/insertion/symmetry_breaker.hpp"

namespace taktmap::search {

/// Tries the orders of tasks whose cores and modes are given, under the true analysis. It leaves
/// the layout as it found it.
class Arranger {
 public:
  Arranger(Layout& layout, Meter& meter);

  /// The least excess of the set, alone on its core. Infinite if that is above
  /// `most`, or it cannot meet the goal.
  double least_excess(const LinearSum& sum, const Goal& goal, const CoreSet& set, double most);

  /// The best plan with one core for each set, if one meets the goal. Its excess cannot be above
  /// `most`. The goal then becomes that of beating the plan.
  std::optional<Plan> best_plan(const LinearSum& sum, Goal& goal, std::span<const CoreSet> sets,
                                double most);

 private:
  struct Slot {
    TaskId task = 0;
    CoreId core = 0;
    double later = 0;  ///< The least excess of the cores after its own.
  };

  void add_slots(const LinearSum& sum, Mask tasks, CoreId core, double later);
  /// Calls `done(excess)` for each whole arrangement within `most_`.
  template <typename Done>
  void fill(const LinearSum& sum, const Goal& goal, std::size_t slot, Done done);

  Layout& layout_;
  const Problem& problem_;
  Meter& meter_;
  SymmetryBreaker symmetry_;
  std::vector<Slot> slots_;
  double most_ = 0;
};

}  // namespace taktmap::search
