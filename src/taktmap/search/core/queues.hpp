#pragma once

#include <span>
#include <vector>

#include "taktmap/search/core/stack.hpp"

namespace taktmap::search {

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
