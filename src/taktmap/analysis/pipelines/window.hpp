#pragma once

#include <span>
#include <vector>

#include "taktmap/analysis/pipelines/timeline.hpp"

namespace taktmap::pipeline {

/// One job of a task on its core.
struct Job {
  TaskId task = 0;
  Time core = 0;  ///< C
  Time each = 0;  ///< C + S, and the blocking at its resumptions.
  Time once = 0;  ///< The blocking at its release.
  Time last_run = 0;
  std::size_t level_end = 0;  ///< The position of the first task that is strictly below it.
  bool suspends = false;      ///< Or another callback of its thread does.
  bool blocked = false;
  bool interrupt = false;
  bool tied = false;  ///< Whether two threads at or above its level have one priority.
  bool late = false;  ///< Whether it has no bound.

  friend bool operator==(const Job&, const Job&) = default;
};

/// The tasks of one core, from the highest down, with an executor's callbacks next to each other.
struct CoreJobs {
  std::span<const Job> jobs;
  Time context_switch = 0;
};

/// Where a window starts.
enum class Start {
  idle,     ///< The busy window: when nothing above was ready.
  release,  ///< At the first of its own jobs, so that its relatives count only if they overlap.
};

/// How a window counts one task of its core.
struct Rival {
  /// How the jobs of a task of its own family are tied to its own.
  enum class Tie { none, before, after, beside };

  Timeline::Curve curve;
  Time cost = 0;
  Time most = never;
  bool always = false;  ///< Whether it has that many, whatever its curve.
  Tie tie = Tie::none;
  Time reach = 0;  ///< Its instances from the window's own on start within the window and this.
  Time earlier =
      0;  ///< Its instances before that one that can be unfinished, less 1 if it is done.
};

/// What can take the core from one task, or from consecutive stages that are bounded together.
class Window {
 public:
  /// The stages are those from `first` to `last`. The lowest of them is at the position `lowest`.
  /// It starts as `Start::idle`, and keeps its account in `rivals`.
  Window(const Timeline& timeline, const CoreJobs& core, TaskId first, TaskId last,
         std::size_t lowest, std::vector<Rival>& rivals);

  /// Whether `Start::release` holds, and can be the better.
  [[nodiscard]] bool has_relatives() const { return has_relatives_; }
  void start_at_release();

  /// How many jobs of the task at that position a window holds, if it ends with the `own`-th of its
  /// own. For a callback of its own executor, itself included, they are runs of `each`.
  [[nodiscard]] Time jobs_of(std::size_t position, Time length, Time own) const {
    const Rival& rival = rivals_[position];
    if (rival.always) return rival.most;
    const Time most = rival.tie == Rival::Tie::none ? rival.most : overlapping(rival, length, own);
    return most == 0 ? 0 : std::min(most, timeline_.jobs(rival.curve, length));
  }

  /// Of all of those together. It stops counting at `never`.
  [[nodiscard]] Time work(Time length, Time own) const {
    Time total = 0;
    for (std::size_t position = 0; position < rivals_.size() && total < never; ++position)
      total += times(jobs_of(position, length, own), rivals_[position].cost);
    return std::min(total, never);
  }
  /// The part of a busy window's work that is of interrupts.
  [[nodiscard]] Time interrupts(Time length) const;
  /// Whether that work and `cost` for each job of its own leave no time in the long run.
  [[nodiscard]] bool overloaded_by(Time cost) const;

  [[nodiscard]] std::size_t size() const { return jobs_.size(); }

 private:
  [[nodiscard]] bool is_own(TaskId task) const {
    return task == last_ || (first_ != last_ && graph_[task].head == stage_.head &&
                             graph_.precedes(task, last_) && !graph_.precedes(task, first_));
  }
  [[nodiscard]] bool is_mate(TaskId task) const {
    return stage_.callback() && graph_[task].thread == stage_.thread;
  }
  [[nodiscard]] Rival rival_of(const Job& job) const;
  void tie(Rival& rival, TaskId relative) const;
  [[nodiscard]] Time overlapping(const Rival& relative, Time length, Time own) const;

  const Timeline& timeline_;
  const Graph& graph_;
  std::span<const Job> jobs_;   ///< Down to the end of its level.
  std::vector<Rival>& rivals_;  ///< As those.
  Time context_switch_;
  TaskId first_;
  TaskId last_;
  const Stage& stage_;  ///< Of the first.
  bool has_relatives_ = false;
};

}  // namespace taktmap::pipeline
