#pragma once

// All that the engines see of an accelerator's queue. Beyond the three promises of stack.hpp they
// may assume that it is of one of two kinds:
//
// - Unranked: order does not matter, and each user adds its own amount to another's wait.
// - Ranked: a wait depends on the set of users above, and on the longest request below.
//
// Where cores are coupled, ranked waits and `total_wait` also grow with the users' responses.

#include <span>

#include "taktmap/search/resources/stack.hpp"

namespace taktmap::search {

/// Some users of one queue.
class QueueStack : public Stack {
 public:
  using Stack::Stack;

  /// `blocking`, with one more user that is not pushed and whose longest request is `length`.
  static Time blocking_with(const Use& use, Time blocking, Time length) {
    return use.ranked ? std::max(blocking, length) : clamped(Wide{blocking} + length);
  }

  /// One request's wait below everything pushed. A result above `cap` is only a lower bound.
  [[nodiscard]] Time wait(const TaskInfo& task, const Use& use, Time blocking, Time cap) const {
    return use.ranked ? solve(blocking, grid_of(task, use), cap) : blocking;
  }

  /// Only a ranked queue has users above. The response may be a lower bound.
  void push(const TaskInfo& task, const Use& use, Time response) {
    const Grid& grid = grid_of(task, use);
    const Time jitter = grid.points.empty() ? jitter_of(task, use, response) : grid.jitter;
    Stack::push(task.arrivals, use.work, jitter, busy() + use.work);
  }
  /// The same for one of the streams in which a task of a pipeline arrives.
  void push(const TaskInfo& task, const Use& use, Time response, const Arrivals& stream) {
    Stack::push(ArrivalCurve(stream), use.work,
                stream.jitter().ns() + jitter_of(task, use, response),
                std::min(busy() + use.work, never));
  }

 private:
  static Time jitter_of(const TaskInfo& task, const Use& use, Time response) {
    const Time done = task.features.has(Feature::coupled_cores)
                          ? std::clamp(response, use.work, task.deadline)
                          : task.deadline;
    return done - use.work;
  }
  static const Grid& grid_of(const TaskInfo& task, const Use& use) {
    // Without checkpoints no task has any grid, so the core's empty one stands in.
    return task.queue_grids.empty() ? task.core_grid : task.queue_grids.at(use.accelerator);
  }
};

/// One task's place in one accelerator's queue.
struct Request {
  TaskId task = 0;
  const Use* use = nullptr;
  Time response = 0;  ///< Its task's, or a lower bound.
  Time wait = 0;
};

/// Sets the wait of everyone in a queue, given highest priority first. A wait past its task's
/// deadline is only a lower bound.
void set_waits(const Problem& problem, std::span<Request> queue, QueueStack& stack);

/// The same with pipelines. The callbacks of an executor come next to each other.
void set_waits(const Problem& problem, const pipeline::Timeline& timeline, std::span<Request> queue,
               QueueStack& stack);

/// What `tight` charges `count` requests of one user together, whose waits are set.
Time total_wait(const Problem& problem, std::span<const Request> queue, std::size_t user,
                Time count);

/// What a user's repeated requests add to its sure waits.
struct Further {
  Time on_core = 0;
  Time in_all = 0;
};
Further further_waits(const Problem& problem, std::span<const Request> queue, std::size_t user);

}  // namespace taktmap::search
