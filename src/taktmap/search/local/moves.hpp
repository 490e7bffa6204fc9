#pragma once

#include <utility>
#include <vector>

#include "taktmap/model/random.hpp"
#include "taktmap/search/layout/layout.hpp"

namespace taktmap::search {

/// Small random changes to a layout in which every task has a core.
class Moves {
 public:
  Moves(Layout& layout, Random& random);

  /// Tasks are only moved to these cores: at first, all.
  void confine_to(std::vector<CoreId> cores) { cores_ = std::move(cores); }

  /// Makes one change that involves `task`, and does not settle it. False if the change that it
  /// drew is impossible; the layout must then be rolled back.
  bool propose(TaskId task);

 private:
  bool relocate(TaskId task, CoreId core);
  /// Moves the task to another of its pipeline or, if they are together, both.
  bool join_relative(TaskId task);
  bool exchange(TaskId task);
  bool exchange_runs(TaskId task);
  bool change_mode(TaskId task, ModeId mode);
  /// Gives a task a core, at about the position that suits it.
  bool settle_in(TaskId task, CoreId core);
  bool assign_near(TaskId task, CoreId core, std::size_t position);
  /// For a task without a mode, which gets a rank that suits the position.
  void choose_and_assign(TaskId task, ModeId mode, CoreId core, std::size_t position);

  [[nodiscard]] bool runs(TaskId task, ModeId mode, CoreId core) const;
  std::size_t likely_position(TaskId task, CoreId core);
  std::size_t rank_for(TaskId task, CoreId core, std::size_t position);
  CoreId any_core() { return random_.among(cores_); }
  ModeId any_mode(TaskId task) { return random_.below(problem_.tasks[task].modes.size()); }

  const Problem& problem_;
  Layout& layout_;
  Random& random_;
  std::vector<CoreId> cores_;
  std::vector<TaskId> ours_;
  std::vector<TaskId> theirs_;
  std::vector<TaskId> flexible_;  ///< Those with more than one mode.
};

}  // namespace taktmap::search
