#pragma once

#include "taktmap/search/enumeration/enumeration_search.hpp"

namespace taktmap::search {

/// The partitions of one node in which every mode and rank is decided: Knuth's exact cover, by the
/// task with the fewest sets, and within the room that the reduced costs leave.
class EnumerationSearch::Cover {
 public:
  Cover(EnumerationSearch& search, const Node& node, Relaxation& relaxation,
        std::vector<CoreSet> sets, Findings<Node>& findings);

  /// What the meter's slice does not reach becomes open nodes.
  void run();

 private:
  using Candidates = std::vector<std::uint32_t>;  ///< In `sets_`.

  /// `cost` is the bound with the sets that are taken.
  void extend(Mask uncovered, double cost, const Candidates& candidates);
  /// The task to cover next, or `none` if one has no set left.
  [[nodiscard]] TaskId next_task(Mask uncovered, const Candidates& candidates) const;
  void postpone(double cost, const Candidates& candidates);
  void refine(std::uint32_t index);
  void arrange(double cost);

  EnumerationSearch& search_;
  const Node& node_;
  const Catalogue& catalogue_;
  Relaxation& relaxation_;
  std::vector<CoreSet> sets_;
  Findings<Node>& findings_;
  std::vector<double> reduced_costs_;  ///< As `sets_`.
  std::vector<CoreSet> taken_;
  std::vector<std::size_t> free_cores_;  ///< By class.
  double room_;
  double least_cost_ = 0;  ///< Of the node.
};

}  // namespace taktmap::search
