#include "taktmap/analysis/pipelines/window.hpp"

#include "taktmap/analysis/activation/interference.hpp"

namespace taktmap::pipeline {
namespace {

/// A callback runs in the round that is under way, or in the next.
constexpr Time rounds = 2;

Time one_in(Time ratio, Time count) { return ratio == 1 ? count : (count + ratio - 1) / ratio; }

}  // namespace

Window::Window(const Timeline& timeline, const CoreJobs& core, TaskId first, TaskId last,
               std::size_t lowest)
    : timeline_(timeline),
      graph_(timeline.graph()),
      jobs_(core.jobs.first(core.jobs[lowest].level_end)),
      context_switch_(core.context_switch),
      first_(first),
      last_(last),
      stage_(graph_[first]) {
  if (!graph_.tight() || core.jobs[lowest].tied) return;
  bool pushed = context_switch_ > 0;
  for (std::size_t position = 0; position < jobs_.size(); ++position) {
    const Job& job = jobs_[position];
    const bool related = graph_[job.task].head == stage_.head;
    if (job.late && !is_own(job.task) && !is_mate(job.task)) {
      has_relatives_ = false;
      return;
    }
    has_relatives_ = has_relatives_ || (related && !is_own(job.task));
    pushed = pushed || related || job.blocked || is_mate(job.task);
    if (!pushed && job.level_end == position + 1) unpushed_ = position + 1;
  }
}

Time Window::jobs_of(std::size_t position, Start start, Time length, Time own) const {
  const Job& job = jobs_[position];
  if (is_mate(job.task)) return runs_of(job, start, length);
  const bool related = graph_[job.task].head == stage_.head;
  if (related && is_own(job.task))
    return job.task == last_ ? 0 : timeline_.arrivals(first_, length + stage_.jitter);
  if (!job.suspends && (start == Start::idle || position < unpushed_))
    return timeline_.arrivals(job.task, length + graph_[job.task].jitter);
  const Time jobs = timeline_.with_carry_in(job.task, length + context_switch_, job.core);
  return related && start == Start::release ? std::min(jobs, overlapping(job.task, length, own))
                                            : jobs;
}

Time Window::runs_of(const Job& mate, Start start, Time length) const {
  Time runs = rounds * graph_[mate.task].queues;
  if (!graph_.tight() || mate.late) return runs;
  runs = std::min(runs, timeline_.with_carry_in(mate.task, length + context_switch_, mate.each));
  const bool related = mate.task != first_ && graph_[mate.task].head == stage_.head;
  return related && start == Start::release ? std::min(runs, overlapping(mate.task, length, 1))
                                            : runs;
}

// Instances are counted from that of the window's first job.
Time Window::overlapping(TaskId relative, Time length, Time own) const {
  const Stage& other = graph_[relative];
  const auto from_own_on = [&] {
    const Time end = timeline_.latest_arrival(first_) + stage_.jitter + length;
    return timeline_.instances(stage_, end - other.earliest);
  };
  if (graph_.precedes(relative, first_)) return one_in(other.ratio, from_own_on() - 1);
  const Time up_to_own =
      timeline_.instances(stage_, timeline_.latest_end(relative) - stage_.earliest);
  if (graph_.precedes(last_, relative))
    return one_in(other.ratio, std::max<Time>(up_to_own - 1, 0)) + own - 1;
  return one_in(other.ratio, std::max<Time>(up_to_own + from_own_on() - 1, 0));
}

Time Window::work(Start start, Time length, Time own) const {
  Time total = 0;
  for (std::size_t position = 0; position < jobs_.size() && total < never; ++position) {
    const Job& job = jobs_[position];
    total += times(jobs_of(position, start, length, own), is_mate(job.task) ? job.each : job.core);
  }
  return std::min(total, never);
}

Time Window::interrupts(Time length) const {
  Time total = 0;
  for (std::size_t position = 0; position < jobs_.size() && total < never; ++position) {
    if (jobs_[position].interrupt)
      total += times(jobs_of(position, Start::idle, length, 1), jobs_[position].core);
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
