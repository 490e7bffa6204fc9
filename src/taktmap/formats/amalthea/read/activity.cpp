#include "taktmap/formats/amalthea/read/activity.hpp"

#include <algorithm>

#include "taktmap/formats/import/longest_times.hpp"
#include "taktmap/model/limits.hpp"

namespace taktmap::amalthea {
namespace {

void push_merged(std::vector<Action>& actions, Action action) {
  if (action.kind == Action::Kind::work && !actions.empty() &&
      actions.back().kind == Action::Kind::work) {
    actions.back().cost += action.cost;
    actions.back().followed = actions.back().followed || action.followed;
  } else {
    actions.push_back(std::move(action));
  }
}

/// Null if there is none.
Action* last_open_request(std::vector<Action>& actions) {
  const auto found =
      std::ranges::find(actions.rbegin(), actions.rend(), Action::Kind::request, &Action::kind);
  return found == actions.rend() ? nullptr : &*found;
}

/// Takes the request out of the actions, and returns the section from there to their end.
SemaphoreUse close_section(std::vector<Action>& actions, const Action& request,
                           const Hardware& hardware) {
  SemaphoreUse use{.semaphore = request.item, .nested = request.encloses};
  const auto start = actions.begin() + (&request - actions.data());
  std::vector<Action> inside(start + 1, actions.end());
  actions.erase(start, actions.end());
  Cost hold = hardware.nothing();
  for (Action& action : inside) {
    hold += action.cost;
    use.holds_wait = use.holds_wait || action.kind == Action::Kind::wait;
    // The ceiling may keep the core there.
    if (action.kind == Action::Kind::schedule_point) action.certain = false;
    push_merged(actions, std::move(action));
  }
  use.longest = hardware.on_cores(hold);
  return use;
}

}  // namespace

std::int64_t counted_again(std::int64_t count, std::int64_t factor) {
  return static_cast<std::int64_t>(std::min<Wide>(Wide{count} * factor, INT64_MAX));
}

void Activity::add(Action action, const Hardware& hardware) {
  total += action.cost;
  action.certain = action.certain && !may_end_early;
  action.preceded = action.preceded || has_access;
  if (action.kind == Action::Kind::release && action.certain) {
    const Action* request = last_open_request(actions);
    if (request != nullptr && request->certain && request->item == action.item) {
      return add(close_section(actions, *request, hardware));
    }
  }
  push_merged(actions, std::move(action));
}

void Activity::add(SemaphoreUse use) {
  if (Action* outer = last_open_request(actions)) outer->encloses = use.nested = true;
  const auto known = std::ranges::find(semaphores, use.semaphore, &SemaphoreUse::semaphore);
  if (known == semaphores.end()) return semaphores.push_back(std::move(use));
  raise_to(known->longest, use.longest);
  known->count = std::min(known->count + use.count, std::int64_t{limits::sections_per_lock} + 1);
  known->nested = known->nested || use.nested;
  known->holds_wait = known->holds_wait || use.holds_wait;
}

void Activity::add_access() {
  has_access = true;
  if (!actions.empty()) actions.back().followed = true;
}

std::size_t Activity::end_of_work() const {
  const auto last = std::find_if(actions.rbegin(), actions.rend(), [](const Action& action) {
    return action.followed || action.kind == Action::Kind::wait || !action.cost.is_nothing();
  });
  return static_cast<std::size_t>(actions.rend() - last);
}

bool Activity::has(Action::Kind kind) const {
  return std::ranges::find(actions, kind, &Action::kind) != actions.end();
}

}  // namespace taktmap::amalthea
