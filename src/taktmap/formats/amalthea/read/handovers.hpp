#pragma once

#include <map>
#include <vector>

#include "taktmap/formats/amalthea/read/activity_reader.hpp"

namespace taktmap::amalthea {

/// A trigger and the wait for the task that it starts, as positions in the caller's actions.
struct Handover {
  std::size_t trigger = 0;
  std::size_t wait = 0;
  Node callee;
};

/// A wait that is part of no offload.
struct OtherWait {
  std::size_t action = 0;
  std::string_view flaw;  ///< Why it is not.
};

struct Handovers {
  std::map<Node, std::vector<Handover>> by_caller;     ///< In the order of its actions.
  std::map<Node, Node> callers;                        ///< By callee.
  std::map<Node, std::vector<OtherWait>> other_waits;  ///< By process, in order.
};

/// An offload is a certain trigger, followed by a certain wait, for a task that nothing else
/// activates, that itself neither triggers nor waits, and that ends by setting the awaited event.
/// The options may say to ignore every other wait.
Handovers find_handovers(Reading& reading, ActivityReader& activities);

/// Those that a wait, a SetEvent or a ClearEvent names.
std::vector<Node> events_of(const Scope& scope, const Action& action);

bool happens_every_time(const Scope& scope, const Action& action);

}  // namespace taktmap::amalthea
