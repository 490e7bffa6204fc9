#include "taktmap/analysis/pipelines/responses.hpp"

namespace taktmap::pipeline {
namespace {

using Outcome = Worst::Outcome;

/// What q jobs need is `once` + q · `each`, beyond the window's work.
struct Series {
  TaskId task = 0;  ///< Whose arrivals they have.
  Time each = 0;
  Time once = 0;
  Time last_run = 0;
  Time deadline = 0;
  bool single = false;  ///< Whether the window's work covers every job of its own.
  /// 1 if the job that ends it has no work, and can get its turn just as a rival arrives.
  Time closing = 0;
};

/// The walk through the jobs of one window.
class Walk {
 public:
  Walk(const Timeline& timeline, const Window& window, const Series& series, Start start,
       Workspace& workspace)
      : timeline_(timeline),
        window_(window),
        series_(series),
        start_(start),
        workspace_(workspace),
        jitter_(timeline.graph()[series.task].jitter),
        credits_last_run_(start == Start::idle && series.last_run > 0) {}

  Worst worst_job() {
    Worst worst{.response = -1};
    for (Time earlier = 0; earlier < most_jobs; ++earlier) {
      Worst job = job_after(earlier);
      if (!job.bounded()) return job;
      const Time from_instance =
          job.response + job.head_start -
          (earlier == 0 ? 0 : timeline_.instance_distance(series_.task, earlier));
      job.delay = std::max(worst.delay, from_instance);
      worst.delay = job.delay;
      if (job.response > worst.response) worst = job;
      if (series_.single || closes_after(earlier + 1)) return worst;
      if (outcome_ != Outcome::bounded) return {.outcome = outcome_};
    }
    return {.outcome = Outcome::backlogged};
  }

 private:
  static constexpr int steps_before_load_test = 64;
  static constexpr int most_steps = 1 << 18;

  Worst job_after(Time earlier) {
    Worst job{.start = start_,
              .earlier = earlier,
              .head_start = earlier == 0 ? 0 : timeline_.distance(series_.task, earlier)};
    if (job.head_start > max_time.ns() - series_.deadline) return {.outcome = Outcome::backlogged};
    const Time latest = job.head_start + series_.deadline - jitter_;
    const Time own = own_time(earlier + 1);
    const auto demand = [&](Time t) { return own + work(t, earlier + 1); };
    bool in_time = false;
    if (credits_last_run_) {
      in_time = start_last_run(own, latest, job);
    } else {
      end_ = std::max(end_, own);
      in_time = rise(end_, latest, demand);
      job.window = job.interrupt_window =
          std::max<Time>(std::min(end_, latest) + series_.closing, 1);
    }
    // Unlike the step that overshot, the demand at the deadline falls as the core is relieved.
    const Time end = in_time ? end_ : std::max(latest + 1, demand(latest));
    job.response = end + jitter_ - job.head_start;
    if (!in_time) job.outcome = outcome_ == Outcome::bounded ? Outcome::late : outcome_;
    return job;
  }

  /// As in cores/busy_window.hpp: once that run has started, only interrupts delay it.
  bool start_last_run(Time own, Time latest, Worst& job) {
    const Time rest = series_.last_run - 1;
    const bool started =
        rise(started_, latest - rest, [&](Time t) { return own - rest + work(t, 1); });
    job.window = job.interrupt_window = std::max<Time>(std::min(started_, latest - rest), 1);
    if (!started) return false;
    end_ = std::max(end_, started_ + rest);
    const Time fixed = started_ + rest - window_.interrupts(started_);
    const bool in_time = rise(end_, latest, [&](Time t) { return fixed + window_.interrupts(t); });
    job.interrupt_window = std::min(end_, latest);
    return in_time;
  }

  /// Whether the window is over before one more job than those can be in it.
  bool closes_after(Time jobs) {
    if (!credits_last_run_)
      return timeline_.arrivals(series_.task, end_ + jitter_ + series_.closing) <= jobs;
    const Time own = own_time(jobs);
    return rise(busy_, timeline_.distance(series_.task, jobs) - jitter_,
                [&](Time t) { return own + work(t, jobs); });
  }

  [[nodiscard]] Time own_time(Time jobs) const {
    return std::min(series_.once + times(jobs, series_.each), never);
  }

  /// Even a job without work has to get the core.
  Time work(Time length, Time own) {
    workspace_.terms += window_.size();
    return window_.work(std::max<Time>(length + series_.closing, 1), own);
  }

  /// Raises `t` to the least fixed point of `demand`. False if that is above `limit`, or not found.
  template <typename Demand>
  bool rise(Time& t, Time limit, Demand demand) {
    for (; t <= limit && outcome_ == Outcome::bounded; count_step()) {
      const Time next = demand(t);
      if (next <= t) return true;
      t = next;
    }
    return false;
  }

  void count_step() {
    if (++steps_ % steps_before_load_test != 0) return;
    if (workspace_.poll) workspace_.poll();
    if (steps_ == most_steps) outcome_ = Outcome::unsettled;
    // A window from a release can close all the same, as it leaves some of that load out.
    if (steps_ == steps_before_load_test && start_ == Start::idle &&
        window_.overloaded_by(series_.each)) {
      outcome_ = Outcome::overloaded;
    }
  }

  const Timeline& timeline_;
  const Window& window_;
  const Series& series_;
  Start start_;
  Workspace& workspace_;
  Time jitter_;
  bool credits_last_run_;
  int steps_ = 0;
  Outcome outcome_ = Outcome::bounded;
  // None of these falls from one job to the next.
  Time started_ = 1;  ///< A nanosecond into the last run.
  Time end_ = 0;
  Time busy_ = 0;  ///< The end without credit for that run.
};

Worst best_of_starts(const Timeline& timeline, Window& window, const Series& series,
                     Workspace& workspace) {
  Worst best = Walk(timeline, window, series, Start::idle, workspace).worst_job();
  best.delay = timeline.graph().tight() ? std::min(best.delay, best.response) : best.response;
  if (!window.has_relatives()) return best;
  window.start_at_release();
  Worst other = Walk(timeline, window, series, Start::release, workspace).worst_job();
  if (!other.bounded()) {
    const bool nearer = best.outcome == Outcome::late && other.outcome == Outcome::late &&
                        other.response < best.response;
    return nearer || (!best.bounded() && other.outcome == Outcome::unsettled) ? other : best;
  }
  other.delay = std::min(other.delay, other.response);
  if (!best.bounded()) return other;
  best.delay = other.delay = std::min(best.delay, other.delay);
  return other.response < best.response ? other : best;
}

}  // namespace

Worst worst_of(const Timeline& timeline, const CoreJobs& core, std::size_t position,
               Workspace& workspace) {
  const Job& job = core.jobs[position];
  const Graph& graph = timeline.graph();
  const Stage& stage = graph[job.task];
  Window window(timeline, core, job.task, job.task, position, workspace.rivals);
  if (!stage.callback()) {
    return best_of_starts(timeline, window,
                          {job.task, job.each, job.once, job.last_run, stage.deadline}, workspace);
  }
  Series series{.task = job.task,
                .deadline = stage.deadline,
                .single = true,
                .closing = job.core == 0 ? 1 : 0};
  for (const Job& mate : core.jobs.first(job.level_end)) {
    if (graph[mate.task].thread == stage.thread) series.once = std::max(series.once, mate.once);
  }
  Worst worst = best_of_starts(timeline, window, series, workspace);
  if (worst.bounded() && stage.counted_by && timeline.arrivals(job.task, worst.response + 1) > 1)
    worst.outcome = Outcome::drops;
  return worst;
}

Response response_of(const Timeline& timeline, const Job& job, const Worst& worst) {
  const Stage& stage = timeline.graph()[job.task];
  Response response = timeline.response(job.task);
  response.longest = worst.bounded() ? worst.response : stage.deadline;
  response.delay = worst.bounded() ? worst.delay : stage.deadline;
  response.least = std::min(stage.jitter + job.once + job.each, response.delay);
  return response;
}

Worst worst_of(const Timeline& timeline, const CoreJobs& core, std::size_t position,
               const Stretch& stretch, Workspace& workspace) {
  const Graph& graph = timeline.graph();
  const Job& job = core.jobs[position];
  const Job& lowest = core.jobs[stretch.lowest];
  if (stretch.first == job.task || lowest.tied) return {.outcome = Outcome::late};
  // Derived blocking comes once, as the core never idles. What each stage states is its own.
  Series series{.task = stretch.first,
                .each = job.each,
                .once = lowest.once - graph[lowest.task].blocking,
                .closing = job.core == 0 ? 1 : 0};
  for (TaskId stage = job.task;; stage = graph[stage].sources.front()) {
    series.each = std::min(series.each + graph[stage].blocking, never);
    series.deadline += graph[stage].deadline;
    if (stage == stretch.first) break;
  }
  Window window(timeline, core, stretch.first, job.task, stretch.lowest, workspace.rivals);
  return best_of_starts(timeline, window, series, workspace);
}

}  // namespace taktmap::pipeline
