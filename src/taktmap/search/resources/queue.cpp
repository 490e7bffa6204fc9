// The search's theory of each policy. No other file of the search names one.

#include "taktmap/search/resources/queue.hpp"

#include <utility>

#include "taktmap/model/errors.hpp"

namespace taktmap::search {
namespace {

Time done(const Problem& problem, const Request& request) {
  return std::min(request.response, problem.tasks[request.task].deadline);
}

Time jobs_in(const TaskInfo& task, Time window) {
  return static_cast<Time>(task.arrivals.jobs_in(window));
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

/// Splits off the requests of the first thread.
std::span<Request> take_thread(const Problem& problem, std::span<Request>& queue) {
  std::size_t count = 1;
  while (count < queue.size() &&
         problem.tasks[queue[count].task].leader == problem.tasks[queue[0].task].leader)
    ++count;
  return std::exchange(queue, queue.subspan(count)).first(count);
}

/// A request waits for at most one request of each other user.
struct RoundRobin {
  static void set_waits(const Problem& /*problem*/, std::span<Request> queue,
                        QueueStack& /*stack*/) {
    Time round = 0;
    for (const Request& request : queue) round += request.use->longest;
    for (Request& request : queue) request.wait = round - request.use->longest;
  }

  static void set_waits(const Problem& problem, const pipeline::Timeline& /*timeline*/,
                        std::span<Request> queue, QueueStack& /*stack*/) {
    const auto turns = [](std::span<const Request> requests) {
      Time total = 0;
      for (const Request& request : requests) total += request.use->longest;
      return total;
    };
    for (const Time round = turns(queue); !queue.empty();) {
      const std::span<Request> thread = take_thread(problem, queue);
      const Time wait = round - turns(thread);
      for (Request& request : thread) request.wait = wait;
    }
  }

  static Wide served_ahead(const Problem& problem, std::span<const Request> queue, std::size_t user,
                           Time window, Time count) {
    Wide total = 0;
    for (std::size_t other = 0; other < queue.size(); ++other) {
      if (other != user) total += longest_requests(problem, queue.subspan(other, 1), window, count);
    }
    return total;
  }
};

/// A request waits for one that has started below it, and for all that arrive above it meanwhile.
struct FixedPriority {
  /// Sets each wait to the longest request below.
  static void set_blocking(std::span<Request> queue) {
    Time blocking = 0;
    for (std::size_t rank = queue.size(); rank-- > 0;) {
      queue[rank].wait = blocking;
      blocking = std::max(blocking, queue[rank].use->longest);
    }
  }

  static void set_waits(const Problem& problem, const pipeline::Timeline& timeline,
                        std::span<Request> queue, QueueStack& stack) {
    set_blocking(queue);
    stack.truncate(0);
    while (!queue.empty()) {
      const std::span<Request> thread = take_thread(problem, queue);
      const Time blocking = thread.back().wait;
      for (Request& request : thread) {
        const TaskInfo& task = problem.tasks[request.task];
        request.wait = stack.wait(task, *request.use, blocking, task.deadline);
      }
      for (const Request& request : thread) {
        timeline.for_each_stream(request.task, [&](const Arrivals& stream) {
          stack.push(problem.tasks[request.task], *request.use, request.response, stream);
        });
      }
    }
  }

  static void set_waits(const Problem& problem, std::span<Request> queue, QueueStack& stack) {
    set_blocking(queue);
    stack.truncate(0);
    for (Request& request : queue) {
      const TaskInfo& task = problem.tasks[request.task];
      request.wait = stack.wait(task, *request.use, request.wait, task.deadline);
      stack.push(task, *request.use, request.response);
    }
  }

  static Wide served_ahead(const Problem& problem, std::span<const Request> queue, std::size_t user,
                           Time window, Time count) {
    Wide total = longest_requests(problem, queue.subspan(user + 1), window, count);
    for (const Request& above : queue.first(user)) {
      const Time jitter = std::max<Time>(done(problem, above) - above.use->work, 0);
      total += Wide{jobs_in(problem.tasks[above.task], window + jitter)} * above.use->work;
    }
    return total;
  }
};

template <typename Visit>
auto with_theory_of(Policy policy, Visit visit) {
  switch (policy) {
    case Policy::round_robin:
      return visit(RoundRobin{});
    case Policy::fixed_priority:
      return visit(FixedPriority{});
    case Policy::no_contention:
      break;
  }
  throw InternalError("a policy without a queue has no waits");
}

}  // namespace

void set_waits(const Problem& problem, std::span<Request> queue, QueueStack& stack) {
  if (queue.empty()) return;
  with_theory_of(queue.front().use->policy,
                 [&](auto theory) { theory.set_waits(problem, queue, stack); });
}

void set_waits(const Problem& problem, const pipeline::Timeline& timeline, std::span<Request> queue,
               QueueStack& stack) {
  if (queue.empty()) return;
  with_theory_of(queue.front().use->policy,
                 [&](auto theory) { theory.set_waits(problem, timeline, queue, stack); });
}

Time total_wait(const Problem& problem, std::span<const Request> queue, std::size_t user,
                Time count) {
  const Request& own = queue[user];
  const TaskInfo& task = problem.tasks[own.task];
  const Time window =
      std::max<Time>(done(problem, own) - (task.jobs_interact ? 0 : task.jitter), 0);
  const Wide total = with_theory_of(own.use->policy, [&](auto theory) {
    return theory.served_ahead(problem, queue, user, window, count);
  });
  return clamped(std::clamp<Wide>(total, own.wait, Wide{count} * own.wait));
}

Further further_waits(const Problem& problem, std::span<const Request> queue, std::size_t user) {
  const auto further = [&](Time more) {
    return more == 0 ? 0 : total_wait(problem, queue, user, 1 + more) - queue[user].wait;
  };
  const Time spinning = further(queue[user].use->more_spins);
  return {spinning, clamped(Wide{spinning} + further(queue[user].use->more_suspensions))};
}

}  // namespace taktmap::search
