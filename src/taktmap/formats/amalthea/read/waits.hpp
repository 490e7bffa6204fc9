#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "taktmap/formats/amalthea/read/handovers.hpp"

namespace taktmap::amalthea {

/// The waits of one task for events that other processes set in each of their jobs.
struct Precedence {
  std::vector<Node> setters;  ///< Once these have ended, every wait is over.
  std::size_t waits = 0;
  /// The task does nothing until all of them have ended, and nothing else can let it start.
  bool at_ends = true;
  std::string_view why_no_offload;
};

/// By task. A wait that is neither an offload nor such a precedence stops the run.
std::map<Node, Precedence> find_precedences(Reading& reading, ActivityReader& activities,
                                            const Handovers& handovers);

void stop_for_wait(Reading& reading, Node process, std::string_view why_no_offload,
                   std::string_view why_no_bound);

}  // namespace taktmap::amalthea
