#pragma once

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap {

/// Throws InputError unless the model is well formed and within the stated limits.
void validate(const Model& model);

/// Throws InputError unless the deployment can be analysed: every task on a core that can run it,
/// every segment in a place that it has, no priority twice. Whether it is any good is not asked.
void validate(const Model& model, const Deployment& deployment);

}  // namespace taktmap
