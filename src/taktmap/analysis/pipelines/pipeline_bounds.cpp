#include "taktmap/analysis/pipelines/pipeline_bounds.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "taktmap/analysis/cores/runs.hpp"

namespace taktmap {
namespace {

Miss miss_of(pipeline::Worst::Outcome outcome, const pipeline::Stage& stage) {
  using enum pipeline::Worst::Outcome;
  if (outcome == drops) return {.cause = Miss::Cause::drops, .task = stage.counted_by.value()};
  if (outcome == late) return {.cause = Miss::Cause::demand};
  return {.cause = outcome == overloaded ? Miss::Cause::backlog : Miss::Cause::unsettled};
}

}  // namespace

PipelineBounds::PipelineBounds(const Model& model, const Deployment& deployment, Analysis analysis,
                               const std::vector<TaskBound>& bounds)
    : graph_(model, analysis),
      timeline_(graph_),
      tasks_(model.tasks.size()),
      jobs_(model.platform.cores.size()) {
  std::vector<bool> suspending_threads(tasks_.size());
  for (TaskId id = 0; id < tasks_.size(); ++id) {
    if (bounds[id].suspensions > 0) suspending_threads[graph_[id].thread] = true;
  }
  std::vector<TaskId> order = ids_below(tasks_.size());
  std::ranges::stable_sort(order, [&](TaskId a, TaskId b) {
    return std::tie(deployment[b].priority, graph_[a].thread) <
           std::tie(deployment[a].priority, graph_[b].thread);
  });
  for (const TaskId id : order) {
    const Assignment& where = deployment[id];
    const Runs runs =
        runs_of(model, model.tasks[id], model.platform.cores[where.core].type, where.places);
    tasks_[id] = {where.core, jobs_[where.core].size()};
    jobs_[where.core].push_back({.task = id,
                                 .last_run = runs.last.ns(),
                                 .suspends = suspending_threads[graph_[id].thread],
                                 .interrupt = model.tasks[id].interrupt});
    set_job(id, bounds[id], {});
  }
  for (std::vector<pipeline::Job>& jobs : jobs_) add_levels(deployment, jobs);
  for (const Core& core : model.platform.cores) switches_.push_back(core.context_switch.ns());
}

void PipelineBounds::add_levels(const Deployment& deployment, std::vector<pipeline::Job>& jobs) {
  bool tied = false;
  bool covered = false;
  for (std::size_t first = 0, end = 0; first < jobs.size(); first = end) {
    const TaskId top = jobs[first].task;
    for (; end < jobs.size() && deployment[jobs[end].task].priority == deployment[top].priority;
         ++end) {
      const pipeline::Stage& stage = graph_[jobs[end].task];
      tied = tied || stage.thread != graph_[top].thread;
      covered = covered || !stage.is_plain_timer();
    }
    for (std::size_t position = first; position < end; ++position) {
      jobs[position].level_end = end;
      jobs[position].tied = tied;
      tasks_[jobs[position].task].covered = covered;
    }
  }
}

void PipelineBounds::set_job(TaskId task, const TaskBound& bound, Duration at_release) {
  const auto cut = [](Duration time) { return std::min(time.ns(), pipeline::never); };
  pipeline::Job job = job_of(task);
  job.core = std::max(job.core, cut(bound.core_time()));
  job.each = std::max(job.each, cut(bound.own_time() - at_release));
  job.once = std::max(job.once, cut(at_release));
  job.blocked = job.blocked || bound.blocking > Duration{};
  changed_ = std::exchange(job_of(task), job) != job || changed_;
  if (!bound.waits_known) tasks_[task].work_known = false;
}

std::optional<TaskId> PipelineBounds::unknown_work(TaskId task, TaskId level) const {
  const std::span<const pipeline::Job> jobs = core_of(task).jobs;
  const std::size_t level_end = jobs[tasks_[level].position].level_end;
  for (const pipeline::Job& job : jobs.first(level_end)) {
    if (job.task == task) continue;
    const Entry& entry = tasks_[job.task];
    if (!entry.work_known) return job.task;
    // No rate of its own executor's callbacks enters a callback's bound.
    if (graph_[job.task].thread == graph_[task].thread) continue;
    if (entry.late_source) return entry.late_source;
    const bool held_by_rounds = graph_[task].callback() && job.level_end == level_end;
    if (job.late && (job.suspends || held_by_rounds)) return job.task;
  }
  return std::nullopt;
}

void PipelineBounds::add_response(TaskId task, TaskBound& bound, const Poll& poll) {
  Entry& entry = tasks_[task];
  if (bound.miss) return;
  if (const auto late = entry.late_source ? entry.late_source : unknown_work(task, task)) {
    bound.miss = Miss{.cause = Miss::Cause::other_task, .task = *late};
    return;
  }
  pipeline::Workspace workspace{.poll = poll};
  const pipeline::Worst worst = worst_of(timeline_, core_of(task), entry.position, workspace);
  const pipeline::Job& job = job_of(task);
  entry.start = worst.start;
  entry.delay = worst.delay;
  bound.window = Duration{worst.window};
  bound.interrupt_window = Duration{worst.interrupt_window};
  bound.earlier_jobs = worst.earlier;
  bound.head_start = Duration{worst.head_start};
  if (graph_[task].callback()) {
    Preemption runs{task};
    count(task, bound, {&runs, 1});
    bound.earlier_jobs = runs.jobs - 1;
    // The thread is blocked once, for as long as any of its callbacks is.
    for (const pipeline::Job& mate : core_of(task).jobs) {
      if (graph_[mate.task].thread != graph_[task].thread) continue;
      bound.earlier_work = std::max(bound.earlier_work, Duration{mate.once - job.once});
    }
  }
  bound.earlier_work += Duration{pipeline::times(bound.earlier_jobs, job.each)};
  if (worst.bounded()) {
    bound.response = Duration{worst.response};
  } else {
    bound.miss = miss_of(worst.outcome, graph_[task]);
  }
}

void PipelineBounds::set_response(TaskId task, const TaskBound& bound) {
  pipeline::Job& job = job_of(task);
  pipeline::Worst worst{.outcome = pipeline::Worst::Outcome::late};
  if (bound.response) {
    worst = {.response = bound.response->ns(),
             .delay = covers(task) ? tasks_[task].delay : bound.response->ns()};
  }
  changed_ = std::exchange(job.late, !bound.response) != job.late || changed_;
  changed_ = timeline_.set(task, response_of(timeline_, job, worst)) || changed_;
}

void PipelineBounds::add_joint(TaskId task, const Poll& poll) {
  const Entry& entry = tasks_[task];
  const pipeline::CoreJobs core = core_of(task);
  const pipeline::Stretch stretch = stretch_to(graph_, core, entry.position, [&](TaskId other) {
    return tasks_[other].core == entry.core ? std::optional(tasks_[other].position) : std::nullopt;
  });
  pipeline::Response response = timeline_.response(task);
  response.first = stretch.first;
  response.joint = pipeline::never;
  if (stretch.first != task && !job_of(task).late &&
      !unknown_work(task, core.jobs[stretch.lowest].task)) {
    if (poll) poll();
    pipeline::Workspace workspace{.poll = poll};
    const pipeline::Worst worst = worst_of(timeline_, core, entry.position, stretch, workspace);
    if (worst.bounded()) response.joint = worst.delay;
  }
  changed_ = timeline_.set(task, response) || changed_;
}

bool PipelineBounds::end_pass(const Poll& poll) {
  for (TaskId task = 0; task < tasks_.size(); ++task) add_joint(task, poll);
  for (std::size_t index = 0; index < graph_.pipelines().size(); ++index) {
    timeline_.pass_on(index, [&](TaskId) { changed_ = true; });
    for (const TaskId task : graph_.pipelines()[index]) {
      std::optional<TaskId>& late = tasks_[task].late_source;
      for (const TaskId source : graph_[task].sources) {
        if (!late) late = tasks_[source].late_source;
        if (!late && job_of(source).late) late = source;
      }
    }
  }
  timeline_.commit();
  return std::exchange(changed_, false);
}

void PipelineBounds::count(TaskId task, const TaskBound& bound, std::span<Preemption> terms) const {
  const pipeline::CoreJobs core = core_of(task);
  std::vector<pipeline::Rival> rivals;
  pipeline::Window window(timeline_, core, task, task, tasks_[task].position, rivals);
  if (tasks_[task].start == pipeline::Start::release) window.start_at_release();
  const pipeline::Time own = graph_[task].callback() ? 1 : bound.earlier_jobs + 1;
  for (Preemption& term : terms) {
    const std::size_t position = tasks_[term.task].position;
    const Duration length = core.jobs[position].interrupt
                                ? bound.interrupt_window.value_or(bound.window)
                                : bound.window;
    term.jobs = window.jobs_of(position, length.ns(), own);
    term.time = std::min(Duration{pipeline::times(term.jobs, rivals[position].cost)}, max_time);
  }
}

}  // namespace taktmap
