#pragma once

#include <string>

#include "taktmap/report/style.hpp"
#include "taktmap/simulation/trace.hpp"
#include "taktmap/trial/trial.hpp"

namespace taktmap::trial {

/// Every outcome has the same keys, and none holds a measured time.
std::string outcome_json(const Model& model, const Outcome& outcome);

/// Observed against bound for each task and chain, and last the verdict.
std::string outcome_text(const Model& model, const Outcome& outcome, Style style = {});

/// One sentence, without a line end.
std::string excess_text(const Model& model, const Excess& excess);

/// The trace in Chrome's JSON format, which Perfetto opens.
std::string perfetto_json(const Model& model, const simulation::Trace& trace);

}  // namespace taktmap::trial
