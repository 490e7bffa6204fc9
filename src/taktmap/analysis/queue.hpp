#pragma once

#include <optional>
#include <vector>

#include "taktmap/analysis/method.hpp"

namespace taktmap {

/// The tasks that offload to one accelerator in a deployment.
struct Queue {
  struct User {
    TaskId task = 0;
    Duration work;     ///< G: the sum of its requests in one period.
    Duration longest;  ///< Its longest request.
  };

  AcceleratorId accelerator = 0;
  std::vector<User> users;  ///< The highest priority first.
};

/// How long one request of each user can wait before it starts.
struct Waits {
  std::vector<std::optional<Duration>> by_user;  ///< Empty where none within the deadline is known.
  bool assume_deadlines_above = false;           ///< They hold only if the users above are on time.
};

// One for each policy.
Waits round_robin_waits(const Queue& queue);
Waits fixed_priority_waits(const Model& model, const Queue& queue, const Method& method);

}  // namespace taktmap
