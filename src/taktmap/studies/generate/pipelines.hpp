#pragma once

#include "taktmap/studies/generate/sampling.hpp"
#include "taktmap/studies/generate/shape.hpp"

namespace taktmap {

/// Connects some of the model's timers into pipelines, and scales their costs to the rates that
/// they get, so that each keeps its load. Returns the timer at the head of each pipeline.
std::vector<TaskId> add_pipelines(Model& model, std::size_t count, Sampler& sampler);

/// Puts two to four tasks in each executor, and leaves at least `spared` tasks in none.
void add_executors(Model& model, std::size_t count, std::size_t spared, Sampler& sampler);

}  // namespace taktmap
