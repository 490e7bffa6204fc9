#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "taktmap/search/enumeration/arranger.hpp"
#include "taktmap/search/enumeration/relaxation.hpp"
#include "taktmap/search/insertion/options.hpp"
#include "taktmap/search/problem/findings.hpp"

namespace taktmap::search {

/// An exact search for sums where the bounds on one core depend on the others, as with pipelines.
///
/// What a set of tasks costs alone on a core is a lower bound on its cost in any deployment. So it
/// lists all such sets, keeps those that the duals of their linear program cannot rule out, and
/// tries each partition that is left under the true analysis. That is the column enumeration of
/// Baldacci, Christofides and Mingozzi. Modes and ranks are decided first, as they set the waits.
class EnumerationSearch {
 public:
  struct Node {
    std::shared_ptr<const Catalogue> catalogue;        ///< Null for the whole problem.
    std::vector<Option> options;                       ///< The modes and ranks so far.
    std::shared_ptr<const std::vector<CoreSet>> sets;  ///< Those that are still possible.
    std::vector<double> duals;
    std::vector<CoreSet> taken;
    Score bound = 0;
  };

  static bool suits(const Problem& problem);

  EnumerationSearch(const Problem& problem, Meter& meter);

  /// `best` must meet every requirement. If the sets are too many, it raises the meter's doubt.
  Findings<Node> explore(Node node, const Goal& goal, const Plan& best);

 private:
  class Cover;

  /// Returns whether the layout is still within the goal.
  bool replay(const std::vector<Option>& options);
  bool begin(Node& node, const Plan& best);
  void branch_on_mode(const Node& node, const QueueCosts& queues, Findings<Node>& findings);
  /// If the set's modes are known: raises its excess to that of its best order, or past `most`.
  void refine(const Catalogue& catalogue, CoreSet& set, double most);

  /// What the costs above the floors can add up to within the goal, and the reverse.
  [[nodiscard]] double room_in(const Catalogue& catalogue) const;
  [[nodiscard]] Score bound_from(const Catalogue& catalogue, double cost) const;

  const Problem& problem_;
  Meter& meter_;
  Layout layout_;
  OptionFinder finder_;
  Arranger arranger_;
  PartitionProgram program_;
  Goal goal_;
  std::vector<TaskId> choosers_;  ///< The tasks with a choice of mode or rank, in order.
};

}  // namespace taktmap::search
