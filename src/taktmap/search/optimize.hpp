#pragma once

#include "taktmap/analysis/optimizer.hpp"

namespace taktmap {

/// Finds the best deployment. Throws InputError for a model or options that are not valid, and
/// InternalError if the plain analysis does not confirm the answer.
Result optimize(const Model& model, const OptimizeOptions& options = {});

}  // namespace taktmap
