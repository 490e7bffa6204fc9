#pragma once

#include <array>
#include <cmath>
#include <span>
#include <vector>

#include "taktmap/search/enumeration/partition_program.hpp"

namespace taktmap::search {

/// The Lagrangian relaxation of one node, whose modes and ranks are the layout's. Under any duals
/// for the tasks, a deployment costs at least the bound plus the reduced costs of its sets.
///
/// Every cost is counted from the tasks' floors.
class Relaxation {
 public:
  Relaxation(const Catalogue& catalogue, const Layout& layout, std::vector<double> duals);

  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }

  /// Infinite if the layout rules the set out.
  [[nodiscard]] double cost(const CoreSet& set) const { return sum_over(set, costs_); }
  [[nodiscard]] double reduced_cost(const CoreSet& set) const {
    return sum_over(set, prices_) - least_[set.on];
  }
  /// The same for a core of that class that stays empty.
  [[nodiscard]] double reduced_cost_of_none(ClassId on) const { return -least_[on]; }

  /// The bound under the present duals. It drops the sets that no deployment within `room` has.
  double bound(std::vector<CoreSet>& sets, double room, Meter& meter);

  /// The same under the best duals, by column generation. `refine(set)` may raise its excess.
  template <typename Refine>
  double best_bound(std::vector<CoreSet>& sets, double room, PartitionProgram& program,
                    Meter& meter, Refine refine);

 private:
  using Table = std::vector<std::array<double, 64>>;  ///< By class and item.

  static double sum_over(const CoreSet& set, const Table& table) {
    double total = set.excess;
    for (const std::size_t item : Members(set.items)) total += table[set.on][item];
    return total;
  }
  void set_duals(const std::vector<double>& duals);
  /// The sets of the least reduced costs, below those of the classes in `limits`.
  std::vector<std::size_t> cheapest(const std::vector<CoreSet>& sets,
                                    std::span<const double> limits) const;

  const Catalogue& catalogue_;
  const Problem& problem_;
  std::vector<double> duals_;  ///< By task.
  Table costs_;
  Table prices_;               ///< The costs less the duals.
  std::vector<double> least_;  ///< By class: the least price of a set, or 0.
};

template <typename Refine>
double Relaxation::best_bound(std::vector<CoreSet>& sets, double room, PartitionProgram& program,
                              Meter& meter, Refine refine) {
  constexpr int most_rounds = 60;
  double best = bound(sets, room, meter);
  std::vector<double> best_duals = duals_;
  std::vector<double> limits(least_.size(), HUGE_VAL);
  program.reset(room);
  for (int round = 0; round < most_rounds && best <= room; ++round) {
    const std::vector<std::size_t> entering = cheapest(sets, limits);
    if (entering.empty()) break;
    for (const std::size_t index : entering) {
      refine(sets[index]);
      if (sets[index].excess < HUGE_VAL) program.add(sets[index], cost(sets[index]));
    }
    const std::vector<double> duals = program.solve();
    set_duals(duals);
    for (ClassId on = 0; on < limits.size(); ++on)
      limits[on] = duals[duals_.size() + on] - 1e-6 * room;
    if (const double now = bound(sets, room, meter); now > best) {
      best = now;
      best_duals = duals_;
    }
  }
  set_duals(best_duals);
  return bound(sets, room, meter);
}

}  // namespace taktmap::search
