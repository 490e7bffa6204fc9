#include "bindings/watch.hpp"

namespace taktmap::python {

std::function<bool()> Watch::interrupted() {
  return [this] {
    // While another thread runs Python, each wait for the GIL takes 5 ms.
    if (std::chrono::steady_clock::now() >= next_look_) {
      hear_signals();
      next_look_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
    }
    return !raised_.is_none();
  };
}

void Watch::report(const std::function<py::tuple()>& arguments) {
  if (!progress_.is_none()) in_python([&] { progress_(*arguments()); });
}

void Watch::hear_signals() {
  in_python([] {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  });
}

void Watch::in_python(const std::function<void()>& action) {
  if (!raised_.is_none()) return;
  const py::gil_scoped_acquire held;
  try {
    action();
  } catch (const py::error_already_set& error) {
    raised_ = error.value();
    if (error.trace()) PyException_SetTraceback(raised_.ptr(), error.trace().ptr());
  }
}

}  // namespace taktmap::python
