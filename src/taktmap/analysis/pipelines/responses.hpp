#pragma once

// Responses on a core that has triggered tasks or executors. Both the plain analysis and the search
// use this. docs/theory/pipelines.md has the proofs.

#include <optional>

#include "taktmap/analysis/pipelines/window.hpp"

namespace taktmap::pipeline {

/// The worst of a task's jobs.
struct Worst {
  enum class Outcome {
    bounded,
    late,
    overloaded,
    backlogged,  ///< Its window holds more than `most_jobs` of its own.
    drops,       ///< It can lose a message that a matched join counts on.
    unsettled,   ///< It took too many steps, so there may be a bound after all.
  };
  Outcome outcome = Outcome::bounded;
  Time response = 0;  ///< If it is late: the demand in the longest window that would be in time.
  Time delay = 0;     ///< N

  Start start = Start::idle;
  Time earlier = 0;  ///< Jobs of its own in the window.
  Time head_start = 0;
  Time window = 1;
  Time interrupt_window = 1;

  [[nodiscard]] bool bounded() const { return outcome == Outcome::bounded; }
};

/// Where the jitter that stages pass each other grows without end, this is what stops it.
inline constexpr Time most_jobs = 2'000;

struct Workspace {
  Poll poll;                ///< It is called between the steps of a long iteration.
  std::uint64_t terms = 0;  ///< Counts those that were added up.
  std::vector<Rival> rivals;
};

Worst worst_of(const Timeline& timeline, const CoreJobs& core, std::size_t position,
               Workspace& workspace);

/// What to tell the timeline. The task's bound together with its sources stays as it is.
Response response_of(const Timeline& timeline, const Job& job, const Worst& worst);

/// Consecutive stages on one core, none of which suspends, and which end with the task.
struct Stretch {
  TaskId first = 0;
  std::size_t lowest = 0;  ///< The position of the lowest.
};

/// `position_of(task)` is empty for a task on another core.
template <typename PositionOf>
Stretch stretch_to(const Graph& graph, const CoreJobs& core, std::size_t position,
                   PositionOf position_of) {
  Stretch stretch{core.jobs[position].task, position};
  if (core.jobs[position].suspends) return stretch;
  while (graph[stretch.first].continues) {
    const TaskId source = graph[stretch.first].sources.front();
    const std::optional<std::size_t> theirs = position_of(source);
    if (!theirs || core.jobs[*theirs].suspends) break;
    stretch = {source, std::max(stretch.lowest, *theirs)};
  }
  return stretch;
}

/// Its `delay` is W, if it is bounded.
Worst worst_of(const Timeline& timeline, const CoreJobs& core, std::size_t position,
               const Stretch& stretch, Workspace& workspace);

}  // namespace taktmap::pipeline
