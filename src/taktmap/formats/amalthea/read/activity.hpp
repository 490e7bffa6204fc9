#pragma once

#include <cstdint>
#include <vector>

#include "taktmap/formats/amalthea/read/hardware.hpp"

namespace taktmap::amalthea {

/// The product of two counts, which saturates.
std::int64_t counted_again(std::int64_t count, std::int64_t factor);

/// A stretch of work, or a point where a process deals with another.
struct Action {
  enum class Kind {
    work,
    trigger,
    signal,  ///< An event that an EventStimulus listens for.
    wait,
    set,
    clear,
    schedule_point,
    request,       ///< Of a semaphore, with no release to match it so far.
    release,       ///< With no request to match it.
    segment,       ///< A group that is marked as the start of one.
    offload_work,  ///< A group that is marked as done only for one accelerator.
  };

  Kind kind = Kind::work;
  Node item;  ///< For a request or a release, the semaphore. For a signal, the event.
  Cost cost;
  bool certain = true;    ///< It happens in every job, and at this point.
  bool encloses = false;  ///< For a request: another semaphore has been taken since.
  /// Whether the job does something before or after it that the list does not show there.
  bool preceded = false;
  bool followed = false;
  // For a trigger or a signal.
  std::int64_t every = 1;  ///< Counters let it happen in every n-th job only.
  std::int64_t times = 1;  ///< How often it may happen in one job.

  [[nodiscard]] bool activates() const { return kind == Kind::trigger || kind == Kind::signal; }
};

/// The critical sections on one semaphore.
struct SemaphoreUse {
  Node semaphore;
  CostByType longest;
  std::int64_t count = 1;
  bool nested = false;  ///< With another critical section, or in an uninterruptible group.
  bool holds_wait = false;
};

/// The worst that a body of code does, with its calls written out.
struct Activity {
  std::vector<Action> actions;  ///< Neighbouring stretches of work are one.
  Cost total;
  CostByType uninterruptible;            ///< The longest such stretch. Empty if there is none.
  std::vector<SemaphoreUse> semaphores;  ///< In the order of their first release.
  bool has_cost = false;                 ///< Some item states one, if only of zero.
  bool bounded = true;
  bool may_end_early = false;  ///< It has a TerminateProcess, so what follows is not certain.
  bool has_access = false;     ///< To data or a semaphore.

  /// A release that matches the last open request becomes a critical section, and both vanish.
  void add(Action action, const Hardware& hardware);
  /// Adds critical sections that follow the actions so far.
  void add(SemaphoreUse use);
  /// Adds an access to data or a semaphore, which takes some time even where none is counted.
  void add_access();
  [[nodiscard]] bool has(Action::Kind kind) const;
  /// The position from which on no action is followed by any work, access or wait.
  [[nodiscard]] std::size_t end_of_work() const;
};

}  // namespace taktmap::amalthea
