#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "taktmap/model/duration.hpp"
#include "taktmap/model/lock.hpp"
#include "taktmap/model/platform.hpp"

namespace taktmap::simulation {

enum class Activity {
  cpu,             ///< A segment that is not offloaded.
  pre,             ///< Before a request.
  request,         ///< On an accelerator. All others are on a core.
  spin,            ///< Holding the core while a request waits or runs.
  post,            ///< After a request.
  background,      ///< Work from outside the model, which blocks. It has no task, job or segment.
  context_switch,  ///< The core changes its task. This has none either.
  lock_wait,       ///< Spinning for a lock that another core holds.
};

inline constexpr std::array<Keyword<Activity>, 8> activity_keywords{{
    {Activity::cpu, "cpu"},
    {Activity::pre, "pre"},
    {Activity::request, "request"},
    {Activity::spin, "spin"},
    {Activity::post, "post"},
    {Activity::background, "background"},
    {Activity::context_switch, "context-switch"},
    {Activity::lock_wait, "lock-wait"},
}};

/// A time of more than zero in which a core or an accelerator does one thing.
struct Slice {
  Activity activity = Activity::cpu;
  std::size_t resource = 0;  ///< The accelerator of a `request`, or else the core.
  TaskId task = 0;
  std::int64_t job = 0;
  std::size_t segment = 0;
  Duration start;
  Duration end;
  bool blocks = false;         ///< It keeps the core from a job of higher priority.
  std::optional<LockId> lock;  ///< The one that it holds or spins for.

  [[nodiscard]] bool has_task() const {
    return activity != Activity::background && activity != Activity::context_switch;
  }

  friend bool operator==(const Slice&, const Slice&) = default;
};

struct Job {
  TaskId task = 0;
  std::int64_t number = 0;
  Duration arrival;  ///< For a callback, that of the oldest message that it supersedes.
  Duration release;
  std::optional<Duration> finish;  ///< Empty if the run ended first.

  friend bool operator==(const Job&, const Job&) = default;
};

/// The end of one job makes another arrive. At a join of `all`, it is the last end that was needed.
struct Trigger {
  TaskId source = 0;
  std::int64_t source_job = 0;
  TaskId task = 0;
  std::int64_t job = 0;
  Duration time;

  friend bool operator==(const Trigger&, const Trigger&) = default;
};

/// A job of a callback that never runs, because a newer message took its place in the queue.
struct Drop {
  TaskId task = 0;
  std::int64_t job = 0;
  Duration arrival;
  Duration replaced;

  friend bool operator==(const Drop&, const Drop&) = default;
};

struct Request {
  AcceleratorId accelerator = 0;
  TaskId task = 0;
  std::int64_t job = 0;
  std::size_t segment = 0;
  Duration issued;
  Duration length;                  ///< How long it holds the accelerator.
  std::optional<Duration> granted;  ///< Empty if the run ended first.

  friend bool operator==(const Request&, const Request&) = default;
};

/// All that happened in one run.
struct Trace {
  Duration end;
  /// By start. Those of one resource overlap only on a `no-contention` accelerator.
  std::vector<Slice> slices;
  /// By arrival. Of the jobs that queue behind an unfinished one at the end, the first 100.
  std::vector<Job> jobs;
  std::vector<Request> requests;    ///< In the order in which they were issued.
  std::vector<std::size_t> grants;  ///< Positions in `requests`, in the order of their grants.
  std::vector<Trigger> triggers;    ///< By time.
  std::vector<Drop> drops;          ///< By when they were replaced. They are not among `jobs`.

  friend bool operator==(const Trace&, const Trace&) = default;
};

}  // namespace taktmap::simulation
