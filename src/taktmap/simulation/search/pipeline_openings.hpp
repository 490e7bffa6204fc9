#pragma once

#include "taktmap/simulation/search/openings.hpp"

namespace taktmap::simulation {

/// When a job ends, as far as it is up to that job.
enum class Pace {
  slow,   ///< It is released as late as it may be, and takes its full costs.
  plain,  ///< It is released at once, and takes its full costs.
  quick,  ///< It is released at once, and takes its `bcet`.
};

/// Says whether that is a change.
bool set_pace(const Layout& layout, Scenario& scenario, TaskId task, std::int64_t job, Pace pace);

/// The critical instant of pipelines, drawn at random. One job of each timer goes through its
/// stages slowly and the next ones quickly, so that they arrive downstream in a bunch. Earlier jobs
/// count up to each `every`, and fill a chain.
Scenario bunched_scenario(const Layout& layout, const Quarry& quarry, Random& dice);

}  // namespace taktmap::simulation
