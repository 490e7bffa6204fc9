#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "taktmap/formats/amalthea/read/reading.hpp"

namespace taktmap::amalthea {

/// The events that activate some process through an EventStimulus.
class Signals {
 public:
  explicit Signals(const Reading& reading);

  [[nodiscard]] bool empty() const { return by_entity_.empty(); }
  /// Those that happen when `entity` has an event of this type, in the code of `owner`. The entity
  /// of a custom event is that event.
  [[nodiscard]] std::vector<Node> of(Node entity, std::string_view type, Node owner) const;

 private:
  const Scope& scope_;
  std::multimap<Node, Node> by_entity_;
};

/// Whether the model says at which points of which jobs the event happens. It does not for a
/// preemption, say, or for an event of any task.
bool can_be_located(const Scope& scope, Node event);

}  // namespace taktmap::amalthea
