// Non-preemptive fixed-priority accelerators: Lemma 2 of Casini et al.
//
// A request waits for one lower-priority request that has already started, and for all work from
// above. That work may come anywhere before its own deadline, hence a jitter of about D − G.

#include <algorithm>

#include "taktmap/analysis/queue.hpp"

namespace taktmap {

Waits fixed_priority_waits(const Model& model, const Queue& queue, const Method& method) {
  const std::size_t count = queue.users.size();
  std::vector<Duration> blocking(count);
  for (std::size_t below = count; below-- > 1;) {
    blocking[below - 1] = std::max(blocking[below], queue.users[below].longest);
  }

  Waits waits{.by_user = std::vector<std::optional<Duration>>(count),
              .assume_deadlines_above = true};
  Interference above;
  for (std::size_t rank = 0; rank < count; ++rank) {
    const Queue::User& user = queue.users[rank];
    const Task& task = model.tasks[user.task];
    if (const auto window =
            method.accelerator_window(user.task, queue.accelerator, blocking[rank], above)) {
      waits.by_user[rank] = Duration::checked(blocking[rank].ns() + above.in(*window));
    }
    if (user.work > task.deadline) break;  // It is late for sure, so nobody below has a bound.
    above.add({user.work, task.period,
               method.accelerator_jitter(user.task, queue.accelerator, user.work)});
  }
  return waits;
}

}  // namespace taktmap
