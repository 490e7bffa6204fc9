#pragma once

#include <map>
#include <optional>
#include <vector>

#include "taktmap/formats/amalthea/read/hardware.hpp"
#include "taktmap/formats/amalthea/read/items.hpp"
#include "taktmap/formats/amalthea/read/memory_costs.hpp"

namespace taktmap::amalthea {

/// A stretch of work, or a point where a process deals with another.
struct Action {
  enum class Kind {
    work,
    trigger,
    wait,
    set,
    segment,       ///< A group that is marked as the start of one.
    offload_work,  ///< A group that is marked as done only for one accelerator.
  };

  Kind kind = Kind::work;
  Node item;
  Cost cost;
  bool certain = true;  ///< It happens in every job, and at this point.
};

/// The worst that a body of code does, with its calls written out.
struct Activity {
  std::vector<Action> actions;  ///< Neighbouring stretches of work are one.
  Cost total;
  std::vector<Duration> uninterruptible;  ///< The longest such group, by core type.
  bool has_cost = false;                  ///< Some item states one, if only of zero.
  bool bounded = true;
  bool may_end_early = false;  ///< It has a TerminateProcess, so what follows is not certain.
};

/// Sums up activity graphs, each runnable once.
class ActivityReader {
 public:
  ActivityReader(Reading& reading, const Hardware& hardware);

  /// That of a task, an interrupt routine or a runnable. Fails for a cycle of calls.
  const Activity& of(Node owner);
  /// Whether any of the code read so far does.
  [[nodiscard]] bool uses_semaphores() const { return uses_semaphores_; }
  /// Notes what was not counted, once every process has been read.
  void note_omissions();

 private:
  [[nodiscard]] Activity empty() const;
  Activity sequence(Node container, Node owner);
  void add_item(Activity& activity, Node item, Node owner);
  void add_group(Activity& activity, Node group, Node owner);
  void add_branches(Activity& activity, Node item, Node owner);
  void add_call(Activity& activity, Node item, Node owner);
  void add_access(Activity& activity, Node item);
  void add_stated(Activity& activity, const std::optional<Cost>& cost, Node owner);
  void append(Activity& activity, const Activity& part, bool certain, Node item) const;

  Reading& reading_;
  const Scope& scope_;
  const Hardware& hardware_;
  std::optional<MemoryCosts> memory_;
  std::map<Node, std::optional<Activity>> known_;  ///< Empty while it is being read.
  std::vector<Node> callers_;
  std::size_t depth_ = 0;
  std::size_t label_accesses_ = 0;
  std::size_t channel_accesses_ = 0;
  bool uses_semaphores_ = false;
};

}  // namespace taktmap::amalthea
