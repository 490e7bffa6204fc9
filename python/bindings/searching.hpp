#pragma once

#include "bindings/request.hpp"
#include "bindings/watch.hpp"
#include "taktmap/analysis/optimizer.hpp"

namespace taktmap::python {

/// The optimiser's options, but for the analysis. A `start` that gives neither a file nor JSON
/// stands for the input's own mapping.
OptimizeOptions search_options(const Loaded& input, const cli::Arguments& arguments,
                               const std::optional<Given>& start, Watch& watch);

/// The result, with how the arguments changed the user's model.
Result annotated(Result result, const cli::Arguments& arguments);

}  // namespace taktmap::python
