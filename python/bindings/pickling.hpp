#pragma once

#include "bindings/module.hpp"
#include "bindings/request.hpp"

// A model with all that came with it from its file, as plain Python values.
namespace taktmap::python {

py::dict pickled(const Loaded& input);
Loaded unpickled(const py::dict& state);

}  // namespace taktmap::python
