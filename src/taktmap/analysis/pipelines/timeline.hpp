#pragma once

// When each task's jobs can arrive and end, given the bounds so far. This is the event-model
// propagation of compositional analysis (Tindell and Clark; Richter), with each time also tied to
// the arrival of its instance. Nothing here falls when a bound rises.

#include <algorithm>
#include <utility>
#include <vector>

#include "taktmap/analysis/pipelines/graph.hpp"

namespace taktmap::pipeline {

/// What the analysis of its core says of a task. No figure is above its deadline, except `joint`.
struct Response {
  Time longest = 0;  ///< R
  Time delay = 0;    ///< N: from the latest that its job of an instance can arrive, to its end.
  Time least = 0;    ///< Its jitter and own time, which `delay` never goes below.
  Time joint = 0;    ///< W: the same as N, but from the task `first`. It may be `never`.
  TaskId first = 0;

  friend bool operator==(const Response&, const Response&) = default;
};

class Timeline {
 public:
  /// Every task starts with a response of its `bcet`. The graph must outlive it.
  explicit Timeline(const Graph& graph);

  [[nodiscard]] const Graph& graph() const { return *graph_; }
  [[nodiscard]] const Response& response(TaskId task) const { return states_[task].response; }
  /// Both count from the arrival of the job's instance.
  [[nodiscard]] Time latest_arrival(TaskId task) const { return states_[task].latest_arrival; }
  [[nodiscard]] Time latest_end(TaskId task) const { return states_[task].latest_end; }

  /// Returns whether anything changed. Its successors do not know yet.
  bool set(TaskId task, const Response& response);

  /// Brings a pipeline up to date, and calls `changed(task)` for each task whose times moved.
  template <typename Changed>
  void pass_on(std::size_t pipeline, Changed changed) {
    ++sweep_;
    for (const TaskId task : graph_->pipelines()[pipeline]) {
      const Stage& stage = (*graph_)[task];
      if (stage.origin == Origin::timer) continue;
      const bool moved = stage.origin == Origin::follower ? follow(task) : merge(task);
      if (moved) moved_in_[task] = sweep_;
      if (moved || moved_in_[stage.head] == sweep_) changed(task);
    }
  }

  /// The most instances of the task's family that start in a window.
  [[nodiscard]] Time instances(const Stage& stage, Time window) const {
    if (window <= 0) return 0;
    return stage.period > 0 ? periods_in(window, stage.period) : merged(stage.head, window);
  }

  /// The jobs of a task that count for a window: those of its instances in a window that is longer
  /// by `lead`, and no more than fit `distance` apart in one that is longer by `own_lead`.
  struct Curve {
    const Stage* stage = nullptr;
    Time lead = 0;
    Time own_lead = 0;
  };
  [[nodiscard]] Time jobs(const Curve& curve, Time window) const {
    const Stage& stage = *curve.stage;
    Time count = instances(stage, window + curve.lead);
    if (count <= 1) return count;
    if (stage.ratio > 1) count = periods_in(count, stage.ratio);
    const bool spaced =
        Wide{count - 1} * stage.distance >= window + curve.own_lead && stage.distance > 0;
    return spaced ? periods_in(window + curve.own_lead, stage.distance) : count;
  }

  /// Those that are released in the window.
  [[nodiscard]] Curve releases(TaskId task) const {
    const Stage& stage = (*graph_)[task];
    return {&stage, spread(task) + stage.jitter, stage.jitter};
  }
  /// So many times `cost` bounds the work in the window of jobs that take that much at most,
  /// whenever they arrived. Each can be `after` longer on its core than its response.
  [[nodiscard]] Curve with_carry_in(TaskId task, Time cost, Time after) const {
    const Curve least = releases(task);
    return {least.stage,
            std::max(latest_end(task) - least.stage->earliest - cost, least.lead) + after,
            std::max(response(task).longest - cost, least.own_lead) + after};
  }
  /// η: the most jobs that arrive in a window.
  [[nodiscard]] Time arrivals(TaskId task, Time window) const {
    return jobs({&(*graph_)[task], spread(task), 0}, window);
  }

  /// The least time from the instance of a job to that of the job so many later.
  [[nodiscard]] Time instance_distance(TaskId task, Time later) const;
  /// δ: the same for the jobs' own arrivals.
  [[nodiscard]] Time distance(TaskId task, Time later) const {
    return std::max(instance_distance(task, later) - spread(task),
                    times(later, (*graph_)[task].distance));
  }

  /// The most time from one instance to that so many later, if every timer is strictly periodic.
  [[nodiscard]] Time longest_gap(TaskId head, Time later) const {
    return std::min(times(later, states_[head].gap) + states_[head].gap_slack, never);
  }
  /// The same from one end of the task to the next.
  [[nodiscard]] Time longest_silence(TaskId task) const {
    const Stage& stage = (*graph_)[task];
    return std::min(longest_gap(stage.head, stage.ratio) + end_spread(task), never);
  }

  /// Calls `visit(arrivals)` for the periodic streams whose sum bounds the task's arrivals.
  template <typename Visit>
  void for_each_stream(TaskId task, Visit visit) const {
    const Stage& stage = (*graph_)[task];
    const Stage& head = (*graph_)[stage.head];
    for (std::size_t stream = head.first_stream; stream < head.end_stream; ++stream) {
      const Time period = std::min(times(stage.ratio, graph_->periods()[stream]), max_time.ns());
      visit(Arrivals(Duration{period}, Duration{jitters_[stream] + spread(task)}));
    }
  }

  // A trail, as in a constraint solver.
  struct Mark {
    std::size_t states = 0;
    std::size_t jitters = 0;
  };
  [[nodiscard]] Mark mark() const { return {state_trail_.size(), jitter_trail_.size()}; }
  void rollback(const Mark& mark);
  /// Forgets every mark.
  void commit();

 private:
  struct State {
    Response response;
    Time latest_arrival = 0;
    Time latest_end = 0;
    // Of a head:
    Time fast_jitter = 0;  ///< Of a latch's second curve.
    Time gap = 0;          ///< n arrivals later is at most n times this later,
    Time gap_slack = 0;    ///< and this.

    friend bool operator==(const State&, const State&) = default;
  };

  /// For a positive window. Most hold one job, and a division is slow.
  static Time periods_in(Time window, Time period) {
    return window <= period ? 1 : (window - 1) / period + 1;
  }
  [[nodiscard]] Time merged(TaskId head, Time window) const;
  /// In which the head's streams together have no more than `count` arrivals.
  [[nodiscard]] Time longest_window_with(const Stage& head, Time count) const;

  /// How much a job's arrival, or its end, can vary against its instance.
  [[nodiscard]] Time spread(TaskId task) const {
    return latest_arrival(task) - (*graph_)[task].earliest;
  }
  [[nodiscard]] Time end_spread(TaskId task) const {
    return latest_end(task) - (*graph_)[task].earliest - (*graph_)[task].bcet;
  }

  // Each returns whether anything changed.
  bool follow(TaskId task);
  bool merge(TaskId task);
  bool merge_streams(const Stage& head);
  bool store(TaskId task, State state);

  const Graph* graph_;
  std::vector<State> states_;
  std::vector<Time> jitters_;  ///< By stream.
  std::vector<std::pair<TaskId, State>> state_trail_;
  std::vector<std::pair<std::size_t, Time>> jitter_trail_;
  std::uint64_t sweep_ = 0;
  std::vector<std::uint64_t> moved_in_;  ///< By task: the last sweep in which its times moved.
};

}  // namespace taktmap::pipeline
