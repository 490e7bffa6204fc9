#pragma once

#include <span>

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

/// What can take the core from one task, or from consecutive stages that are bounded together.
class Window {
 public:
  /// The stages are those from `first` to `last`. The lowest of them is at the position `lowest`.
  Window(const Timeline& timeline, const CoreJobs& core, TaskId first, TaskId last,
         std::size_t lowest);

  /// Whether `Start::release` holds, and can be the better.
  [[nodiscard]] bool has_relatives() const { return has_relatives_; }

  /// How many jobs of the task at that position a window holds, if it ends with the `own`-th of its
  /// own. For a callback of its own executor, itself included, they are runs of `each`.
  [[nodiscard]] Time jobs_of(std::size_t position, Start start, Time length, Time own) const;

  /// Of all of those together. It stops counting at `never`.
  [[nodiscard]] Time work(Start start, Time length, Time own) const;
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
  [[nodiscard]] Time runs_of(const Job& mate, Start start, Time length) const;
  [[nodiscard]] Time overlapping(TaskId relative, Time length, Time own) const;

  const Timeline& timeline_;
  const Graph& graph_;
  std::span<const Job> jobs_;  ///< Down to the end of its level.
  Time context_switch_;
  TaskId first_;
  TaskId last_;
  const Stage& stage_;  ///< Of the first.
  bool has_relatives_ = false;
  /// So many tasks at the top are never pushed into the window by anything that it leaves out.
  std::size_t unpushed_ = 0;
};

}  // namespace taktmap::pipeline
