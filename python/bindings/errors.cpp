#include "taktmap/model/errors.hpp"

#include <exception>
#include <utility>

#include "bindings/module.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::python {
namespace {

py::object exception_of(const char* type, const std::exception& error) {
  return py::module_::import("taktmap._errors").attr(type)(printable(error.what()));
}

void set_pending(const py::object& exception) {
  PyErr_SetObject(py::type::handle_of(exception).ptr(), exception.ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    const SourceLocation& where = error.where();
    const py::object exception = exception_of("InputError", error);
    exception.attr("cause") = printable(error.cause());
    if (!where.file.empty()) {
      exception.attr("file") = py::module_::import("os").attr("fsdecode")(py::bytes(where.file));
    }
    if (where.line > 0) exception.attr("line") = where.line;
    if (where.column > 0) exception.attr("column") = where.column;
    set_pending(exception);
  } catch (const InternalError& error) {
    set_pending(exception_of("InternalError", error));
  }
}

}  // namespace

void bind_errors() { py::register_local_exception_translator(translate); }

}  // namespace taktmap::python
