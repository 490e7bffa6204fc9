#pragma once

#include <cstdint>
#include <vector>

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace example {

/// Jobs take this share of their WCETs. The rest is for the timers and the switches of threads.
inline constexpr std::int64_t percent_of_wcet = 90;

/// What a task's thread saw of itself.
struct Measurement {
  int cpu = -1;
  int priority = 0;
  std::int64_t jobs = 0;
  taktmap::Duration longest_response;
};

/// Runs each task as a pinned SCHED_FIFO thread, with arrivals for `length`. Throws
/// std::system_error if the system refuses a CPU or a priority.
std::vector<Measurement> rehearse(const taktmap::Model& model,
                                  const taktmap::Deployment& deployment, taktmap::Duration length);

}  // namespace example
