// Executors: queues of depth 1, and a thread that polls them.
//
// A thread is ready through one of its callbacks: the one that it runs or, between callbacks, the
// one that woke it or ran last. So cores, locks and accelerators need not know of threads.

#include <algorithm>
#include <span>

#include "taktmap/simulation/engine/engine.hpp"

namespace taktmap::simulation {

void Engine::plan_expiry(TaskId id, std::int64_t job, Time earliest) {
  inboxes_[id].waiting.push_back(
      {job, earliest + amount_for(id, job, Deviation::Kind::late_arrival), {id, job}});
}

// Messages do not overtake each other.
void Engine::deliver(TaskId id) {
  std::deque<Arrival>& waiting = inboxes_[id].waiting;
  while (!waiting.empty() && !exhausted()) {
    const Arrival message = waiting.front();
    const Time due = message.time + amount_for(id, message.job, Deviation::Kind::late_release);
    if (due > now_) {
      agenda_.set(first_delivery_slot() + id, due);
      return;
    }
    waiting.pop_front();
    enqueue(id, message);
    if (!layout_.tasks[id].triggered())
      plan_expiry(id, message.job + 1, message.time + layout_.tasks[id].gap);
  }
}

void Engine::enqueue(TaskId id, const Arrival& message) {
  ++seen_.steps;
  const Layout::Program& task = layout_.tasks[id];
  Mailbox& box = mailboxes_[task.mailboxes.first + message.queue];
  if (recorder_.active() && box.full())
    recorder_.drop({id, box.newest.job, Duration{box.newest.time}, Duration{now_}});
  box.newest = message;
  box.unread_since = std::min(box.unread_since, message.time);
  box.filled = std::min(box.filled, now_);
  box.delivered = now_;
  box.place = amount_for(id, message.job, Deviation::Kind::late_in_round);
  if (options_.moments != nullptr)
    options_.moments->push_back({id, message.job, task.phases.first, now_, nobody, message.origin});

  ThreadState& thread = threads_[task.executor];
  if (thread.awake) return;
  thread.awake = true;
  turn_to_job(id, message.job);
  if (releasing_) {
    wake(id);
  } else {
    due_.push_back(id);
  }
}

void Engine::turn_to_job(TaskId id, std::int64_t job) {
  const std::vector<Deviation>& all = scenario_->deviations;
  const auto first = std::ranges::lower_bound(all, Deviation{id, job}, &Deviation::precedes);
  runners_[id].job = job;
  runners_[id].deviation = static_cast<std::size_t>(first - all.begin());
}

void Engine::wake(TaskId id) {
  touch(layout_.tasks[id].core);
  make_ready(id, deviation(id, 0, Deviation::Kind::blocked_at_release));
  runners_[id].seniority = now_ + deviation(id, 0, Deviation::Kind::loses_ties);
  stand_for_thread(id);
}

void Engine::stand_for_thread(TaskId id) {
  Runner& runner = runners_[id];
  runner.between_callbacks = true;
  runner.remaining = runner.resumed = never;
}

// Like any release, a message of this instant holds up nothing that takes no time.
bool Engine::can_be_polled(const Mailbox& box) const {
  return releasing_ ? box.full() : box.filled < now_;
}

// In this round or, if that is over, in the one that a poll would begin. `nobody` if there is none.
std::size_t Engine::next_mailbox(std::size_t executor) const {
  const Layout::Range all = layout_.executors[executor];
  const bool in_round = threads_[executor].left_in_round > 0;
  std::size_t next = nobody;
  for (std::size_t index = all.first; index < all.last; ++index) {
    const Mailbox& box = mailboxes_[index];
    if (in_round ? !box.polled : !can_be_polled(box)) continue;
    if (next == nobody || box.place < mailboxes_[next].place) next = index;
  }
  return next;
}

void Engine::poll(std::size_t executor) {
  const Layout::Range all = layout_.executors[executor];
  for (std::size_t index = all.first; index < all.last; ++index) {
    mailboxes_[index].polled = can_be_polled(mailboxes_[index]);
    if (mailboxes_[index].polled) ++threads_[executor].left_in_round;
  }
}

// The thread has the core. Like any job, a callback goes ahead of this instant's releases only if
// it begins with a phase that takes no time.
bool Engine::start_callback(TaskId stand_in) {
  const std::size_t executor = layout_.tasks[stand_in].executor;
  const std::size_t index = next_mailbox(executor);
  if (index == nobody) return false;
  Mailbox& box = mailboxes_[index];
  const TaskId id = layout_.subscribers[index];
  const Layout::Program& task = layout_.tasks[id];
  if (!releasing_ && amount_for(id, box.newest.job, Deviation::Kind::short_cpu) <
                         layout_.phases[task.phases.first].length) {
    return false;
  }
  if (threads_[executor].left_in_round == 0) poll(executor);
  --threads_[executor].left_in_round;
  seen_.steps += layout_.executors[executor].size() / 32;  // For looking through the queues.

  runners_[stand_in].between_callbacks = false;
  ready_.erase(layout_.tasks[stand_in].rank);
  ready_.insert(task.rank);
  cores_[task.core].loaded = id;
  Runner& runner = runners_[id];
  runner.seniority = runners_[stand_in].seniority;
  runner.arrival = box.unread_since;
  runner.release = box.delivered;
  runner.start = now_;
  inboxes_[id].current = box.newest;
  turn_to_job(id, box.newest.job);
  box = {};
  begin_job(id);
  return true;
}

// A thread that has more to do keeps its context and its place among equals.
void Engine::end_callback(TaskId id) {
  const Layout::Program& task = layout_.tasks[id];
  runners_[id].arrival = never;
  const Layout::Range all = layout_.executors[task.executor];
  threads_[task.executor].awake =
      std::ranges::any_of(std::span(mailboxes_).subspan(all.first, all.size()), &Mailbox::full);
  if (!threads_[task.executor].awake) return;
  ready_.insert(task.rank);
  cores_[task.core].loaded = id;
  stand_for_thread(id);
  if (next_mailbox(task.executor) == nobody) runners_[id].resumed = now_;
}

}  // namespace taktmap::simulation
