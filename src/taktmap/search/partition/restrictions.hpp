#pragma once

#include <bit>
#include <vector>

#include "taktmap/search/core/mask.hpp"
#include "taktmap/search/core/problem.hpp"

namespace taktmap::search {

/// A yes-or-no question that splits the deployments in two.
struct Question {
  enum class Kind {
    mode,      ///< Is `task` in mode `other`?
    on_class,  ///< Is it on a core of class `other`?
    together,  ///< Is it on the core of task `other`?
    above,     ///< Is its priority higher than that of task `other`?
    within,    ///< Is its response at most `other` nanoseconds?
  };

  Kind kind = Kind::mode;
  TaskId task = 0;
  std::size_t other = 0;
};

/// What the model and the answers so far leave open for one task.
struct Freedom {
  Mask modes = 0;
  Mask classes = 0;
  Mask with = 0;   ///< The tasks on its core, itself included.
  Mask apart = 0;  ///< The tasks on other cores.
  Mask above = 0;  ///< The tasks of higher priority.
  Time least_response = 0;
  Time most_response = never;

  [[nodiscard]] bool has_one_mode() const { return std::has_single_bit(modes); }
};

/// One entry for each task, closed under transitivity.
using Restrictions = std::vector<Freedom>;

/// Needs at most 64 tasks, classes, and modes a task.
Restrictions restrictions_of(const Problem& problem);

/// The question must be open.
void answer(Restrictions& restrictions, const Question& question, bool yes);

/// Whether neither of two tasks is known to be above the other.
bool unordered(const Restrictions& restrictions, TaskId a, TaskId b);

}  // namespace taktmap::search
