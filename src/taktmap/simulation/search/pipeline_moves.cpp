// A triggered job has no arrival of its own to shift. It moves with its timer, or as the jobs
// between the two grow and shrink.

#include <algorithm>

#include "taktmap/simulation/search/moves.hpp"
#include "taktmap/simulation/search/pipeline_openings.hpp"

namespace taktmap::simulation {
namespace {

/// Whether `other` may be one of the jobs that led to `moment`.
bool upstream_of(const Moment& moment, const Moment& other) {
  return other.origin == moment.origin && other.task != moment.task && other.time <= moment.time;
}

}  // namespace

std::size_t Mover::draw_moment(const std::vector<Moment>& moments) {
  if (!quarry_.pipelined || dice_.percent(10)) return dice_.below(moments.size());
  const Wide from =
      peak_.from - Wide{peak_.length()} * (dice_.percent(50) ? 0 : dice_.between(1, 3));
  const auto first = std::ranges::partition_point(
      moments, [&](const Moment& moment) { return moment.time < from; });
  const auto last = std::ranges::upper_bound(moments, peak_.to, {}, &Moment::time);
  if (first >= last) return dice_.below(moments.size());
  return static_cast<std::size_t>(
      dice_.between(first - moments.begin(), last - moments.begin() - 1));
}

bool Mover::change_pipeline(Scenario& scenario, const Moment& moment,
                            const std::vector<Moment>& moments) {
  const Layout::Program& task = layout_.tasks[moment.task];
  if (task.is_callback() && dice_.percent(40)) {
    return adjust(scenario, {moment.task, moment.job, 0, Deviation::Kind::late_in_round},
                  dice_.between(0, places_in_round));
  }
  if (task.triggered() && dice_.percent(60)) {
    return dice_.percent(50) ? pace_upstream(scenario, moment, moments)
                             : shift_upstream(scenario, moment, moments);
  }
  const auto pace = static_cast<Pace>(dice_.below(3));
  const std::int64_t jobs = dice_.percent(70) ? 1 : dice_.between(2, 4);
  bool changed = false;
  for (std::int64_t job = moment.job; job < moment.job + jobs; ++job)
    changed |= set_pace(layout_, scenario, moment.task, job, pace);
  return changed;
}

// Makes the job arrive as early as it can, or as late, with the next one right behind it.
bool Mover::pace_upstream(Scenario& scenario, const Moment& moment,
                          const std::vector<Moment>& moments) {
  const bool early = dice_.percent(40);
  const bool bunches = !early && dice_.percent(60);
  bool changed = false;
  for (const Moment& other : moments) {
    if (!upstream_of(moment, other)) continue;
    changed |= set_pace(layout_, scenario, other.task, other.job, early ? Pace::quick : Pace::slow);
    if (bunches) changed |= set_pace(layout_, scenario, other.task, other.job + 1, Pace::quick);
  }
  return changed;
}

// Makes it meet another moment by changing the length of one job before it.
bool Mover::shift_upstream(Scenario& scenario, const Moment& moment,
                           const std::vector<Moment>& moments) {
  const Moment* earlier = nullptr;
  std::size_t candidates = 0;
  for (const Moment& other : moments) {
    if (upstream_of(moment, other) && dice_.below(++candidates) == 0) earlier = &other;
  }
  if (earlier == nullptr) return false;
  const Time by = partner(moment, moments).time - moment.time + dice_.between(-1, 1);
  const Layout::Phase& phase = layout_.phases[earlier->phase];
  const Deviation shorter{earlier->task, earlier->job, phase.segment, phase.shortened_by};
  const Deviation later{earlier->task, earlier->job, 0, Deviation::Kind::late_release};
  return adjust(scenario, shorter, scenario.amount_of(shorter).ns() - by) ||
         adjust(scenario, later, scenario.amount_of(later).ns() + by);
}

}  // namespace taktmap::simulation
