#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "taktmap/formats/amalthea/read/software.hpp"

namespace taktmap::amalthea {

/// A point in a task's code at which it runs a runnable or a callee, or uses something.
struct Site {
  TaskId task = 0;
  Node item;
  Node process;   ///< The task or its callee.
  Node runnable;  ///< Null if the item is the process's own.
  /// Positions in the job, at which it begins and ends.
  std::size_t begin = 0;
  std::size_t end = 0;
  std::int64_t every = 1;   ///< It is reached in every n-th job.
  std::size_t counter = 0;  ///< The position of the innermost call that skips jobs, or 0.
  bool once = true;         ///< At most once a job, and at that position.
  bool conditional = false;
};

/// Who uses what, and in which order. It is worked out when first asked for.
class Flow {
 public:
  Flow(const Reading& reading, const Software& software) : reading_(reading), software_(software) {}

  /// Where a runnable, callee, label, channel, stimulus or custom event is used.
  const std::vector<Site>& sites_of(Node object);
  /// The other tasks that read a label or channel which this one writes, ascending.
  const std::vector<TaskId>& readers_of(TaskId task);
  /// The tasks of the documents that have this stimulus, unless they are omitted.
  const std::vector<Node>& tasks_activated_by(Node stimulus);
  /// Whether some task takes other data from this label or channel than the newest.
  bool is_queue(Node data);

  /// A queue between the tasks, if data passes from one to the other through nothing else.
  Node sole_queue(TaskId from, TaskId to);

  /// The position at which `from` triggers `to`, if it does so at one place, and writes nothing
  /// after it that `to` reads.
  std::optional<std::size_t> handoff_by_trigger(TaskId from, TaskId to);

  /// Whether any of its label accesses is timed, as under logical execution time.
  bool has_timed_access(TaskId task);

 private:
  struct NodeHash {
    std::size_t operator()(Node node) const { return node.hash_value(); }
  };

  void survey();
  void walk(Node container, const Site& around);
  void enter(Node code, Site site);
  void add_access(const Site& site);

  const Reading& reading_;
  const Software& software_;
  bool surveyed_ = false;
  std::unordered_map<Node, std::vector<Site>, NodeHash> sites_;
  std::vector<std::vector<Node>> written_;                   ///< By task.
  std::vector<std::optional<std::vector<TaskId>>> readers_;  ///< By task.
  std::map<Node, std::vector<Node>> activated_;              ///< By stimulus.
  std::set<TaskId> timed_;
  std::set<Node> queues_;
  std::map<Node, int> visits_;  ///< Of each runnable, in the task being walked.
  std::size_t position_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace taktmap::amalthea
