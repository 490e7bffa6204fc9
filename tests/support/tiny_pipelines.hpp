#pragma once

#include <cstdint>

#include "taktmap/model/model.hpp"

// Both keep the model valid.
namespace taktmap::testing {

/// Lets most tasks follow others, puts some in executors, and adds chains along the triggers.
void add_tiny_pipelines(Model& model, std::uint64_t seed);

/// Limits some chains' reaction times and data ages, to about what they can reach.
void add_tiny_limits(Model& model, std::uint64_t seed);

}  // namespace taktmap::testing
