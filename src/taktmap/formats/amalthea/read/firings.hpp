#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "taktmap/formats/amalthea/read/handovers.hpp"

namespace taktmap::amalthea {

/// A point at which the jobs of one process activate another.
struct Firing {
  Node source;
  Node stimulus;
  std::int64_t every = 1;  ///< Only every n-th job of the source does.
  bool at_end = false;     ///< The source's job does nothing after it.
  bool certain = true;     ///< No switch or condition can hold it back.
  std::int64_t rank = 0;   ///< Its place in `after`, as an export records it.
};

/// All that activates one process.
struct Stimulation {
  std::vector<Node> timers;  ///< The stimuli that no process fires.
  std::vector<Firing> firings;
  // The counter of its only stimulus, and what an export has recorded there.
  std::int64_t every = 1;
  std::optional<Join> join;
  Duration jitter;

  std::string flaw;      ///< Why its activations have no bound, if so.
  bool dormant = false;  ///< Only what is omitted fires its stimuli.
};

/// By process, callees aside. One that has a period from the user has no stimuli here.
std::map<Node, Stimulation> find_stimulations(Reading& reading, ActivityReader& activities,
                                              const Handovers& handovers);

}  // namespace taktmap::amalthea
