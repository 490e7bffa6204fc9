#pragma once

#include "taktmap/analysis/analysis.hpp"

namespace taktmap {

/// Each task's bound, without the chains and violations. The model and deployment must be valid.
Bounds response_times(const Model& model, const Deployment& deployment, Analysis analysis,
                      const Poll& poll = {});

}  // namespace taktmap
