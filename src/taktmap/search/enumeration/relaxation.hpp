#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "taktmap/search/enumeration/partition_program.hpp"
#include "taktmap/search/enumeration/queue_costs.hpp"

namespace taktmap::search {

/// The Lagrangian relaxation of one node. Under any duals for the tasks, a deployment costs at
/// least the bound plus the reduced costs of its sets. Every cost is counted from the tasks'
/// floors.
class Relaxation {
 public:
  Relaxation(const Problem& problem, const Catalogue& catalogue, const QueueCosts& queues,
             std::vector<double> duals, Meter& meter);

  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }

  [[nodiscard]] double reduced_cost(const CoreSet& set) const {
    return price(set) - least_[set.on];
  }
  /// The same for a core of that class that stays empty.
  [[nodiscard]] double reduced_cost_of_none(ClassId on) const { return -least_[on]; }

  /// The bound under the present duals. It drops the sets that no deployment within `room` has.
  double bound(std::vector<CoreSet>& sets, double room);

  /// The same under the best duals, by column generation. `refine(set, most)` may raise a set's
  /// excess, and need not look beyond `most`.
  double best_bound(std::vector<CoreSet>& sets, double room, PartitionProgram& program,
                    const std::function<void(CoreSet&, double)>& refine);

 private:
  using Table = std::vector<std::array<double, 64>>;  ///< By class and item.

  static double sum_over(const CoreSet& set, const Table& table) {
    double total = set.excess;
    for (const std::size_t item : Members(set.items)) total += table[set.on][item];
    return total;
  }
  [[nodiscard]] double price(const CoreSet& set) const { return sum_over(set, prices_); }
  void set_duals(const std::vector<double>& duals);
  /// Pricing looks at these first, which is known as sifting.
  void draw_up_shortlist(std::vector<CoreSet>& sets, std::span<const double> limits);
  /// From the shortlist: the sets of the least prices, below the `limits` of their classes.
  std::vector<CoreSet*> entering(std::span<const double> limits);

  const Problem& problem_;
  const Catalogue& catalogue_;
  Meter& meter_;
  double waiting_;
  std::vector<double> duals_;  ///< By task.
  Table costs_;
  Table prices_;                     ///< The costs less the duals.
  std::vector<double> least_;        ///< By class: the least price of a set, or 0.
  std::vector<double> last_prices_;  ///< Of the sets that `bound` kept.
  std::vector<std::pair<double, CoreSet*>> shortlist_;
};

}  // namespace taktmap::search
