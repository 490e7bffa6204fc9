// The end of a job makes jobs of other tasks arrive.

#include <algorithm>

#include "taktmap/simulation/engine/engine.hpp"

namespace taktmap::simulation {

void Engine::trigger_successors(TaskId id) {
  inboxes_[id].has_ended = true;
  for (const Layout::Link& link : layout_.successors[id]) {
    if (!scenario_->offsets[link.task]) continue;
    ++seen_.steps;
    const Joins::Effect effect = joins_.end(link);
    if (options_.chains && layout_.tasks[link.task].in_chain) meter_.pass(link, effect);
    if (!effect.arrives) continue;
    Inbox& inbox = inboxes_[link.task];
    if (recorder_.active())
      recorder_.trigger({id, runners_[id].job, link.task, effect.job, Duration{now_}});
    inbox.waiting.push_back({effect.job, now_, origin_of(id), link.queue});
    if (layout_.tasks[link.task].is_callback()) {
      if (inbox.waiting.size() == 1) deliver(link.task);
    } else if (runners_[link.task].arrival == never) {
      plan_triggered_job(link.task);
    }
  }
}

void Engine::plan_triggered_job(TaskId id) {
  Inbox& inbox = inboxes_[id];
  runners_[id].arrival = never;
  if (inbox.waiting.empty()) return;
  inbox.current = inbox.waiting.front();
  inbox.waiting.pop_front();
  plan_job(id, inbox.current.time);
}

Time Engine::oldest_waiting(TaskId id) const {
  const Inbox& inbox = inboxes_[id];
  Time oldest = inbox.waiting.empty() ? never : inbox.waiting.front().time;
  const Layout::Range own = layout_.tasks[id].mailboxes;
  for (std::size_t box = own.first; box < own.last; ++box)
    oldest = std::min(oldest, mailboxes_[box].unread_since);
  return oldest;
}

void Engine::record_waiting(TaskId id) {
  const auto add = [&](std::int64_t job, Time arrival, Time release) {
    if (arrival <= now_) recorder_.job({id, job, Duration{arrival}, Duration{release}});
  };
  add(runners_[id].job, runners_[id].arrival, runners_[id].release);
  const Layout::Range own = layout_.tasks[id].mailboxes;
  for (std::size_t box = own.first; box < own.last; ++box)
    add(mailboxes_[box].newest.job, mailboxes_[box].unread_since, mailboxes_[box].delivered);
  const std::deque<Arrival>& waiting = inboxes_[id].waiting;
  for (std::size_t n = 0; n < std::min<std::size_t>(waiting.size(), Recorder::most_queued); ++n) {
    add(waiting[n].job, waiting[n].time,
        waiting[n].time + amount_for(id, waiting[n].job, Deviation::Kind::late_release));
  }
}

}  // namespace taktmap::simulation
