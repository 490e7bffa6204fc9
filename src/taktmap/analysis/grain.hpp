#pragma once

#include "taktmap/model/model.hpp"

namespace taktmap {

/// Every response and every latency, in any deployment and under any analysis, is a multiple of
/// this. So a lower bound on a latency may be rounded up to one.
Duration grain_of(const Model& model);

}  // namespace taktmap
