#include "taktmap/analysis/pipelines/window.hpp"

#include "taktmap/analysis/activation/interference.hpp"

namespace taktmap::pipeline {
namespace {

/// A callback runs in the round that is under way, or in the next.
constexpr Time rounds = 2;

Time one_in(Time ratio, Time count) { return ratio == 1 ? count : (count + ratio - 1) / ratio; }

}  // namespace

Window::Window(const Timeline& timeline, const CoreJobs& core, TaskId first, TaskId last,
               std::size_t lowest, std::vector<Rival>& rivals)
    : timeline_(timeline),
      graph_(timeline.graph()),
      jobs_(core.jobs.first(core.jobs[lowest].level_end)),
      rivals_(rivals),
      context_switch_(core.context_switch),
      first_(first),
      last_(last),
      stage_(graph_[first]) {
  bool known = graph_.tight() && !core.jobs[lowest].tied;
  rivals_.clear();
  for (const Job& job : jobs_) {
    rivals_.push_back(rival_of(job));
    if (is_own(job.task)) continue;
    known = known && (!job.late || is_mate(job.task));
    has_relatives_ = has_relatives_ || graph_[job.task].head == stage_.head;
  }
  has_relatives_ = has_relatives_ && known;
}

Rival Window::rival_of(const Job& job) const {
  if (is_mate(job.task)) {
    Rival mate{timeline_.with_carry_in(job.task, job.each, context_switch_), job.each,
               rounds * graph_[job.task].queues};
    mate.always = !graph_.tight() || job.late;
    return mate;
  }
  // Later instances of the earlier stages can overtake the last.
  if (is_own(job.task))
    return {timeline_.releases(first_), job.core, job.task == last_ ? 0 : never};
  // An executor can run any number of rounds while a thread of its own priority waits.
  const bool held = job.suspends || (stage_.callback() && job.level_end == jobs_.size());
  return {held ? timeline_.with_carry_in(job.task, job.core, context_switch_)
               : timeline_.releases(job.task),
          job.core};
}

// What the window leaves out can have pushed the work of others into it. Only the threads at the
// top that nothing can have held up are spared that charge.
void Window::start_at_release() {
  bool pushed = context_switch_ > 0;
  for (std::size_t position = 0, thread_end = 0; position < jobs_.size(); ++position) {
    const Job& job = jobs_[position];
    for (; thread_end < job.level_end; ++thread_end) {
      const Job& member = jobs_[thread_end];
      pushed = pushed || member.blocked || graph_[member.task].head == stage_.head;
    }
    if (!pushed || is_own(job.task)) continue;
    Rival& rival = rivals_[position];
    rival.curve = timeline_.with_carry_in(job.task, rival.cost, context_switch_);
    if (graph_[job.task].head == stage_.head) tie(rival, job.task);
  }
}

// Instances are counted from that of the window's first job.
void Window::tie(Rival& rival, TaskId relative) const {
  rival.tie = graph_.precedes(relative, first_)  ? Rival::Tie::before
              : graph_.precedes(last_, relative) ? Rival::Tie::after
                                                 : Rival::Tie::beside;
  rival.reach = timeline_.latest_arrival(first_) + stage_.jitter - graph_[relative].earliest;
  rival.earlier =
      rival.tie == Rival::Tie::before
          ? -1
          : timeline_.instances(stage_, timeline_.latest_end(relative) - stage_.earliest) - 1;
}

Time Window::overlapping(const Rival& relative, Time length, Time own) const {
  const bool follows = relative.tie == Rival::Tie::after;
  const Time instances =
      relative.earlier + (follows ? 0 : timeline_.instances(stage_, relative.reach + length));
  const Time jobs = one_in(relative.curve.stage->ratio, std::max<Time>(instances, 0));
  return std::min(relative.most, follows ? jobs + own - 1 : jobs);
}

Time Window::interrupts(Time length) const {
  Time total = 0;
  for (std::size_t position = 0; position < jobs_.size() && total < never; ++position) {
    if (jobs_[position].interrupt)
      total += times(jobs_of(position, length, 1), jobs_[position].core);
  }
  return std::min(total, never);
}

bool Window::overloaded_by(Time cost) const {
  Wide total = 0;
  for (const Job& job : jobs_) {
    if (is_mate(job.task)) continue;
    const Duration each{job.task == last_ ? cost : job.core};
    Wide load = 0;
    timeline_.for_each_stream(job.task, [&](const Arrivals& stream) {
      load += std::min(load_of(each, stream.period()), 2 * full_load);
    });
    const Stage& stage = graph_[job.task];
    const Time apart = std::max(stage.distance, times(stage.ratio, graph_[stage.head].distance));
    total += apart > 0 ? std::min(load, load_of(each, Duration{apart})) : load;
  }
  return total > full_load;
}

}  // namespace taktmap::pipeline
