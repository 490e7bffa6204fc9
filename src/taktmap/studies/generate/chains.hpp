#pragma once

#include "taktmap/studies/generate/sampling.hpp"
#include "taktmap/studies/generate/shape.hpp"

namespace taktmap {

/// Adds the chains and their limits. They run along the pipelines that begin at `heads` or, if
/// there are none, through any tasks.
void add_chains(Model& model, const GenerateOptions& options, const Shape& shape,
                const std::vector<TaskId>& heads, Sampler& sampler);

}  // namespace taktmap
