// Round-robin accelerators: Lemma 1 of Casini et al.
//
// A task has one request pending at most, and each other task gets one turn before it.

#include "taktmap/analysis/queue.hpp"

namespace taktmap {

Waits round_robin_waits(const Queue& queue) {
  Duration round;
  for (const Queue::User& user : queue.users) round += user.longest;

  Waits waits;
  for (const Queue::User& user : queue.users) waits.by_user.emplace_back(round - user.longest);
  return waits;
}

}  // namespace taktmap
