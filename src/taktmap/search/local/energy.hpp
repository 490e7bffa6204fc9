#pragma once

#include <vector>

#include "taktmap/search/layout/layout.hpp"

namespace taktmap::search {

/// What annealing lowers: the objective made smooth, plus penalties for broken requirements.
/// It is scaled so that a typical task contributes about 1.
///
/// A maximum gives no hint on anything but its largest term, so each term is charged a high power
/// of its share of the best value so far, and a steep slope beyond that value. A term that keeps
/// ending up beyond it is blamed, and charged more, until the others give way to it. That is the
/// idea of guided local search (Voudouris and Tsang).
class Energy {
 public:
  /// A difference between two layouts or, taken from nothing, the state of one.
  struct Balance {
    double energy = 0;
    double sum = 0;     ///< Σ weight · response
    int broken = 0;     ///< Requirements that are not met.
    int over_goal = 0;  ///< Responses and latencies that are too long to beat the best value.

    Balance& operator+=(const Balance& other);
  };

  explicit Energy(const Problem& problem);

  /// Scales everything to `best` and to the layout, and returns the layout's state.
  Balance aim(const Layout& layout, Score best);
  [[nodiscard]] Balance change(const Layout& layout, const Layout::Mark& since) const;
  /// Whether a layout in that state is likely to beat the best value.
  [[nodiscard]] bool promising(const Balance& state) const;

  /// Blames the terms that keep the layout from beating the incumbent, and forgives the rest a bit.
  void assign_blame(const Layout& layout);

  /// The tasks that break a requirement or are close to setting a maximum.
  void list_critical(const Layout& layout, std::vector<TaskId>& tasks) const;

  double penalty = 20;   ///< For broken requirements.
  double steepness = 1;  ///< Beyond the best value.

 private:
  /// How one response or latency is charged.
  struct Term {
    Time limit = 0;  ///< A requirement.
    Time goal = 0;
    double per_limit = 0;  ///< Turns an excess over `limit` into a share.
    double per_goal = 0;   ///< The same for `goal`; 0 if this is no term of a maximum.
    double slope = 0;
    double weight = 0;
    Time origin = 0;   ///< The weight is of what lies above this.
    double blame = 0;  ///< Charged whenever it is beyond `goal`.

    [[nodiscard]] double share(Time time) const {
      return per_goal == 0 ? 0 : 1 + static_cast<double>(time - goal) * per_goal;
    }
  };

  void charge(const Term& term, Time time, int sign, Balance& balance) const;
  void aim_tasks(const Goal& goal, double per_sum);
  void aim_chains(const Goal& goal, double per_sum);

  const Problem& problem_;
  std::vector<Term> tasks_;
  std::vector<Term> chains_;
  double most_sum_ = 0;
};

}  // namespace taktmap::search
