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
    stack.push(task, *request.use, request.response);
  }
}

Time done(const Problem& problem, const Request& request) {
  return std::min(request.response, problem.tasks[request.task].deadline);
}

Time jobs_in(const TaskInfo& task, Time span) {
  return static_cast<Time>(task.by_period.quotient(span + task.period - 1));
}

/// The `count` longest requests that those users can have pending in a window.
Wide longest_requests(const Problem& problem, std::span<const Request> users, Time window,
                      Time count) {
  Wide total = 0;
  // Each round takes every copy of the next length, so that nothing has to be sorted.
  for (Time taken = never; count > 0;) {
    Time length = 0;
    Time copies = 0;
    for (const Request& user : users) {
      const Time jobs =
          std::min(jobs_in(problem.tasks[user.task], window + done(problem, user)), count);
      for (const Time next : user.use->lengths) {
        if (next >= taken || next < length) continue;
        copies = jobs + (next == length ? copies : 0);
        length = next;
      }
    }
    if (length == 0) break;
    total += Wide{std::min(copies, count)} * length;
    count -= copies;
    taken = length;
  }
  return total;
}

}  // namespace

Time total_wait(const Problem& problem, std::span<const Request> queue, std::size_t user,
                Time count) {
  const Request& own = queue[user];
  const Time window = std::max<Time>(done(problem, own) - problem.tasks[own.task].jitter, 0);
  const bool ranked = own.use->ranked;
  Wide total = ranked ? longest_requests(problem, queue.subspan(user + 1), window, count) : 0;
  for (std::size_t other = 0; other < (ranked ? user : queue.size()); ++other) {
    const Request& rival = queue[other];
    if (ranked) {
      const Time jitter = std::max<Time>(done(problem, rival) - rival.use->work, 0);
      total += Wide{jobs_in(problem.tasks[rival.task], window + jitter)} * rival.use->work;
    } else if (other != user) {
      total += longest_requests(problem, queue.subspan(other, 1), window, count);
    }
  }
  return clamped(std::clamp<Wide>(total, own.wait, Wide{count} * own.wait));
}

Further further_waits(const Problem& problem, std::span<const Request> queue, std::size_t user) {
  const auto further = [&](Time more) {
    return more == 0 ? 0 : total_wait(problem, queue, user, 1 + more) - queue[user].wait;
  };
  const Time spinning = further(queue[user].use->more_spins);
  return {spinning, clamped(Wide{spinning} + further(queue[user].use->more_suspensions))};
}

void set_waits(const Problem& problem, std::span<Request> queue, QueueStack& stack) {
  if (queue.empty()) return;
  if (queue.front().use->ranked) {
    set_ranked_waits(problem, queue, stack);
  } else {
    set_round_robin_waits(queue);
  }
}

}  // namespace taktmap::search
