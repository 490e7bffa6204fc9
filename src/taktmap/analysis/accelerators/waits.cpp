#include "taktmap/analysis/accelerators/waits.hpp"

#include <algorithm>
#include <map>

namespace taktmap {

namespace {

/// How many requests a job makes to each accelerator, by the way in which it awaits them.
std::map<AcceleratorId, std::map<Wait, std::int64_t>> requests_of(
    const Task& task, const std::vector<Place>& places) {
  std::map<AcceleratorId, std::map<Wait, std::int64_t>> requests;
  for (std::size_t s = 0; s < places.size(); ++s) {
    if (places[s]) ++requests[*places[s]][task.segments[s].offload_to(*places[s])->wait];
  }
  return requests;
}

}  // namespace

Waits::Waits(const Model& model, const Deployment& deployment, const Method& method,
             const ResponseBounds& assumed, bool totals, const pipeline::Timeline* timeline)
    : model_(model),
      deployment_(deployment),
      assumed_(assumed),
      totals_(totals),
      queues_(queues_of(model, deployment, timeline)) {
  for (const Queue& queue : queues_) {
    const Policy policy = model.platform.accelerators[queue.accelerator].policy;
    states_.push_back({discipline_of(policy, queue, method)});
  }
}

Duration Waits::add_to(TaskBound& bound, TaskId task) {
  Duration longest;
  for (const auto& [accelerator, by_kind] :
       requests_of(model_.tasks[task], deployment_[task].places)) {
    const Duration wait = wait_at(accelerator, bound.miss);
    longest = std::max(longest, wait);
    for (const auto& [kind, count] : by_kind) {
      const Duration waiting = total_wait(task, accelerator, count, wait);
      bound.waiting += waiting;
      if (kind == Wait::spin) bound.spinning += waiting;
    }
  }
  bound.waits_known = !bound.miss;
  return longest;
}

void Waits::pass_on(TaskId task, std::optional<Duration> response) {
  for (const Place place : deployment_[task].places) {
    if (!place) continue;
    auto& [discipline, rank] = states_[*place];
    const std::vector<Queue::User>& users = queues_[*place].users;
    if (discipline && rank < users.size() && users[rank].task == task)
      discipline->learn(rank++, response);
  }
}

Duration Waits::wait_at(AcceleratorId accelerator, std::optional<Miss>& miss) const {
  const auto& [discipline, rank] = states_[accelerator];
  if (!discipline) return {};
  if (const auto late = discipline->late(rank, assumed_)) {
    miss = Miss{.cause = Miss::Cause::other_task, .task = *late};
    return {};
  }
  const std::optional<Duration> wait = discipline->wait(rank, assumed_);
  if (!wait) miss = Miss{.cause = Miss::Cause::accelerator_queue, .accelerator = accelerator};
  return wait.value_or(Duration{});
}

Duration Waits::total_wait(TaskId id, AcceleratorId accelerator, std::int64_t count,
                           Duration wait) {
  if (!totals_ || count == 1 || wait == Duration{} || !assumed_[id]) return count * wait;
  relied_ = true;
  const auto& [discipline, rank] = states_[accelerator];
  const Task& task = model_.tasks[id];
  // A job that is released early can end late behind the one before it.
  const Duration window = *assumed_[id] - (task.jobs_interact() ? Duration{} : task.jitter);
  return Duration::checked(std::clamp<Wide>(discipline->total_wait(rank, count, window, assumed_),
                                            wait.ns(), Wide{count} * wait.ns()));
}

}  // namespace taktmap
