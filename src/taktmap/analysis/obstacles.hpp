#pragma once

#include <string>
#include <vector>

#include "taktmap/model/model.hpp"

namespace taktmap {

/// The plain reasons, a sentence each, why no deployment of a valid model can meet its
/// requirements. It takes no search, so finding none proves nothing.
std::vector<std::string> obstacles(const Model& model);

/// By task: how many jobs a nanosecond a deployment must keep up with. That is none for a callback
/// and for all behind it, as an executor that falls behind drops messages and keeps its bounds.
std::vector<double> sustained_rates(const Model& model);

}  // namespace taktmap
