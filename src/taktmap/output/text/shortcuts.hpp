#pragma once

#include <vector>

#include "taktmap/model/model.hpp"

namespace taktmap {

/// A sampled hop of a chain, whose producer sets its consumer off through other stages.
struct Shortcut {
  ChainId chain = 0;
  TaskId producer = 0;
  TaskId consumer = 0;
};

/// In the order of the chains.
std::vector<Shortcut> shortcuts_in(const Model& model);

/// The stages on a shortest way of triggers from its producer to its consumer, without those two.
std::vector<TaskId> stages_skipped_by(const Model& model, const Shortcut& shortcut);

}  // namespace taktmap
