#pragma once

#include <map>
#include <vector>

#include "taktmap/formats/amalthea/read/firings.hpp"
#include "taktmap/formats/amalthea/read/waits.hpp"

namespace taktmap::amalthea {

/// Which processes activate or wait for which.
struct Dependencies {
  /// The path with the most work among those that follow a process.
  struct Tail {
    Duration work;
    std::int64_t stages = 0;
  };

  Dependencies(Reading& reading, ActivityReader& activities, const Handovers& handovers);

  /// Takes the least that a job needs, for each process that can be a task of the model.
  void weigh(std::map<Node, Duration> least_work);

  /// Those that activate the process or that it waits for, perhaps with repeats.
  [[nodiscard]] std::vector<Node> sources_of(Node process) const;
  /// A cycle at or before a process that has no place in `order`, in the order of activation.
  [[nodiscard]] std::vector<Node> cycle_before(Node process) const;

  std::map<Node, Stimulation> stimulations;
  std::map<Node, Precedence> precedences;
  std::map<Node, Duration> work;
  std::vector<Node> order;     ///< Each after its sources. Those in or behind a cycle are left out.
  std::map<Node, Tail> tails;  ///< Of the processes in `order`.
};

}  // namespace taktmap::amalthea
