#include "taktmap/analysis/accelerators/queue.hpp"

#include <algorithm>

#include "taktmap/analysis/accelerators/fixed_priority.hpp"
#include "taktmap/analysis/accelerators/round_robin.hpp"

namespace taktmap {
namespace {

Queue::User user_of(TaskId id, const Task& task, std::int64_t priority,
                    const pipeline::Timeline* timeline) {
  if (timeline == nullptr) return {id, id, priority, {}, {}, {task.arrivals().with_jitter({})}};
  Queue::User user{id, timeline->graph()[id].thread, priority};
  timeline->for_each_stream(id, [&](const Arrivals& stream) { user.streams.push_back(stream); });
  return user;
}

}  // namespace

std::int64_t Queue::User::jobs(Duration window, const ResponseBounds& responses,
                               std::int64_t most) const {
  if (!responses[task]) return most;
  return std::min(most_jobs(streams.front().with_jitter(*responses[task]), window), most);
}

std::vector<Queue> queues_of(const Model& model, const Deployment& deployment,
                             const pipeline::Timeline* timeline) {
  std::vector<Queue> queues(model.platform.accelerators.size());
  for (const TaskId id : by_priority(deployment)) {
    const Task& task = model.tasks[id];
    const std::vector<Place>& places = deployment[id].places;
    for (std::size_t s = 0; s < places.size(); ++s) {
      if (!places[s]) continue;
      std::vector<Queue::User>& users = queues[*places[s]].users;
      if (users.empty() || users.back().task != id)
        users.push_back(user_of(id, task, deployment[id].priority, timeline));
      const Duration request = task.segments[s].offload_to(*places[s])->wcet;
      users.back().work += request;
      users.back().requests.push_back(request);
    }
  }
  for (AcceleratorId id = 0; id < queues.size(); ++id) {
    queues[id].accelerator = id;
    for (Queue::User& user : queues[id].users) std::ranges::sort(user.requests, std::greater{});
  }
  return queues;
}

Wide longest_of(std::vector<Batch> batches, std::int64_t count) {
  std::ranges::sort(batches, std::greater{}, &Batch::length);
  Wide total = 0;
  for (const Batch& batch : batches) {
    const std::int64_t taken = std::min(batch.count, count);
    total += Wide{taken} * batch.length.ns();
    count -= taken;
  }
  return total;
}

std::unique_ptr<Discipline> discipline_of(Policy policy, const Queue& queue, const Method& method) {
  switch (policy) {
    case Policy::round_robin:
      return std::make_unique<RoundRobin>(queue);
    case Policy::fixed_priority:
      return std::make_unique<FixedPriority>(queue, method);
    case Policy::no_contention:
      break;
  }
  return nullptr;
}

}  // namespace taktmap
