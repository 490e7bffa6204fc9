#include "bindings/watch.hpp"

namespace taktmap::python {
namespace {

py::object number(Objective objective, Score score) {
  if (is_latency(objective) && score < 0x1p63L) return py::int_(static_cast<std::int64_t>(score));
  return py::float_(static_cast<double>(score));
}

}  // namespace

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

void Watch::show(Objective objective, const Progress& now) {
  if (progress_.is_none()) return;
  in_python([&] {
    progress_(now.seconds, now.value ? number(objective, *now.value) : py::none(),
              number(objective, now.bound));
  });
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
