#pragma once

#include <optional>
#include <vector>

#include "taktmap/analysis/pipelines/responses.hpp"

namespace taktmap {

/// The plain analysis's account of one deployment of a model with triggers or executors, which it
/// updates pass by pass.
class PipelineBounds {
 public:
  /// `bounds` has each task's own terms.
  PipelineBounds(const Model& model, const Deployment& deployment, Analysis analysis,
                 const std::vector<TaskBound>& bounds);
  PipelineBounds(const PipelineBounds&) = delete;
  PipelineBounds& operator=(const PipelineBounds&) = delete;

  [[nodiscard]] const pipeline::Timeline& timeline() const { return timeline_; }

  /// Whether the task's response is for this class to find. It is not if the task and all down to
  /// its level are timers with threads of their own.
  [[nodiscard]] bool covers(TaskId task) const { return tasks_[task].covered; }

  /// Takes a task's own terms. `at_release` is its blocking then.
  void set_job(TaskId task, const TaskBound& bound, Duration at_release);
  /// Completes the bound of a task that it covers.
  void add_response(TaskId task, TaskBound& bound, const Poll& poll);
  /// Takes the bound that any task has in this pass.
  void set_response(TaskId task, const TaskBound& bound);
  /// Passes the jitters on. Returns whether anything changed in this pass.
  bool end_pass(const Poll& poll);

  /// Fills in what those tasks of its core add to the bound of a task that it covers.
  void count(TaskId task, const TaskBound& bound, std::span<Preemption> terms) const;

 private:
  struct Entry {
    CoreId core = 0;
    std::size_t position = 0;
    bool covered = false;
    bool work_known = true;             ///< Whether its C and its jitter as a preemptor are.
    std::optional<TaskId> late_source;  ///< A task before it that has no bound.
    pipeline::Start start = pipeline::Start::idle;
    pipeline::Time delay = 0;
  };

  void add_levels(const Deployment& deployment, std::vector<pipeline::Job>& jobs);
  [[nodiscard]] pipeline::Job& job_of(TaskId task) {
    return jobs_[tasks_[task].core][tasks_[task].position];
  }
  [[nodiscard]] pipeline::CoreJobs core_of(TaskId task) const {
    return {jobs_[tasks_[task].core], switches_[tasks_[task].core]};
  }
  /// The task without a bound on which the work down to that task's level rests, if there is one.
  [[nodiscard]] std::optional<TaskId> unknown_work(TaskId task, TaskId level) const;
  void add_joint(TaskId task, const Poll& poll);

  pipeline::Graph graph_;
  pipeline::Timeline timeline_;
  std::vector<Entry> tasks_;
  std::vector<std::vector<pipeline::Job>> jobs_;  ///< By core.
  std::vector<pipeline::Time> switches_;          ///< By core.
  bool changed_ = false;
};

}  // namespace taktmap
