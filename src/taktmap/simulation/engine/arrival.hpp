#pragma once

#include <cstdint>

#include "taktmap/simulation/engine/layout.hpp"

namespace taktmap::simulation {

/// The job of a timer from which a job stems, through the ends that triggered it.
struct Origin {
  TaskId timer = 0;
  std::int64_t job = 0;

  friend bool operator==(const Origin&, const Origin&) = default;
};

/// A job of a triggered task, or a message for a callback.
struct Arrival {
  std::int64_t job = 0;
  Time time = never;
  Origin origin;
  std::size_t queue = 0;  ///< Among those of its callback.
};

}  // namespace taktmap::simulation
