#include "taktmap/search/core/queues.hpp"

namespace taktmap::search {
namespace {

void set_round_robin_waits(std::span<Request> queue) {
  Time round = 0;
  for (const Request& request : queue) round += request.use->longest;
  for (Request& request : queue) request.wait = round - request.use->longest;
}

void set_ranked_waits(const Problem& problem, std::span<Request> queue, QueueStack& stack) {
  Time blocking = 0;
  for (std::size_t rank = queue.size(); rank-- > 0;) {
    queue[rank].wait = blocking;
    blocking = std::max(blocking, queue[rank].use->longest);
  }
  stack.truncate(0);
  for (Request& request : queue) {
    const TaskInfo& task = problem.tasks[request.task];
    request.wait = stack.wait(task, *request.use, request.wait, task.deadline);
    stack.push(task, *request.use);
  }
}

}  // namespace

void set_waits(const Problem& problem, std::span<Request> queue, QueueStack& stack) {
  if (queue.empty()) return;
  if (queue.front().use->ranked) {
    set_ranked_waits(problem, queue, stack);
  } else {
    set_round_robin_waits(queue);
  }
}

}  // namespace taktmap::search
