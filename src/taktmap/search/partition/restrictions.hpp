#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "taktmap/search/core/problem.hpp"

namespace taktmap::search {

/// A set of tasks, or of anything else that there are at most 64 of.
using Mask = std::uint64_t;

constexpr Mask bit(std::size_t index) { return Mask{1} << index; }
constexpr bool has(Mask mask, std::size_t index) { return (mask & bit(index)) != 0; }
constexpr std::size_t lowest(Mask mask) { return static_cast<std::size_t>(std::countr_zero(mask)); }
constexpr Mask first_bits(std::size_t count) { return count == 64 ? ~Mask{0} : bit(count) - 1; }

/// Lets a range-for loop visit the members of a mask.
class Members {
 public:
  constexpr explicit Members(Mask mask) : rest_(mask) {}
  [[nodiscard]] constexpr Members begin() const { return *this; }
  [[nodiscard]] static constexpr Members end() { return Members(0); }
  constexpr std::size_t operator*() const { return lowest(rest_); }
  constexpr void operator++() { rest_ &= rest_ - 1; }
  constexpr bool operator==(const Members&) const = default;

 private:
  Mask rest_;
};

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
