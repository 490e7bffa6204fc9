#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

// `taktmap._core`, which the typed package alone calls; see _core.pyi. One file a concept.
namespace taktmap::python {

namespace py = pybind11;

void bind_errors();
void bind_models(py::module_& module);
void bind_results(py::module_& module);
void bind_simulations(py::module_& module);
void bind_explanations(py::module_& module);
void bind_exports(py::module_& module);

/// Lets other Python threads run meanwhile, so `work` must touch no Python object.
template <typename Work>
auto without_gil(const Work& work) {
  const py::gil_scoped_release released;
  return work();
}

}  // namespace taktmap::python
