#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "taktmap/formats/amalthea/read/dependencies.hpp"
#include "taktmap/formats/amalthea/read/requirements.hpp"
#include "taktmap/formats/amalthea/read/stimuli.hpp"

namespace taktmap::amalthea {

/// One series of activations of a process.
struct Stream {
  enum class Kind {
    timer,
    end,      ///< At the end of a job of the source.
    arrival,  ///< Within the jitter after the arrival of a job of the source, which is triggered.
  };

  Kind kind = Kind::timer;
  Activations arrivals;
  Node stimulus;
  Node source;             ///< Null for a timer of the file's.
  std::int64_t every = 1;  ///< Of the source's jobs.
  std::int64_t rank = 0;
};

/// When the jobs of a process arrive in the model, and by when they must end.
struct Timing {
  Activations arrivals;
  Duration deadline;
  std::vector<Stream> streams;  ///< Empty if it is a periodic task in the model.
  std::optional<Join> join;
  std::int64_t every = 1;

  /// The process that activates it before its own end, if it is periodic for that reason.
  Node arrives_with;
  /// The periodic process whose jobs it follows one to one, or by a fixed count. It may be itself.
  Node root;
  std::optional<Beat> beat;            ///< If it has exactly one job each time that a timer fires.
  Duration lead;                       ///< What the stages before it need of the period.
  std::optional<Duration> path_limit;  ///< On the time from its root's arrival to its own end.
  bool waits = false;                  ///< A timer activates it, and it then waits for others.
  bool may_skip = false;               ///< An activation that the model has may not happen.
  bool deadline_binds = false;         ///< Another task's release relies on its deadline.

  [[nodiscard]] bool triggered() const { return !streams.empty(); }
  void allow_skips() {
    may_skip = true;
    arrivals.longest_gap.reset();
    beat.reset();
  }
};

Duration scaled_within_limit(Duration time, Wide factor);

/// By process. For one that has none, it stops the run or notes that it never runs. No single task
/// of the model stands for a process in `copied`. `switches` says whether a core's context switches
/// take time.
std::map<Node, Timing> read_timings(Reading& reading, const Handovers& handovers,
                                    const Dependencies& dependencies,
                                    const Requirements& requirements, const std::set<Node>& copied,
                                    bool switches);

}  // namespace taktmap::amalthea
