#pragma once

#include <span>
#include <vector>

#include "taktmap/search/core/stack.hpp"

namespace taktmap::search {

/// One task's place in one accelerator's queue.
struct Request {
  TaskId task = 0;
  const Use* use = nullptr;
  Time wait = 0;
};

/// Sets the wait of everyone in a queue, given highest priority first. A wait past its task's
/// deadline is only a lower bound.
void set_waits(const Problem& problem, std::span<Request> queue, QueueStack& stack);

}  // namespace taktmap::search
