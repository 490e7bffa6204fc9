#include <tuple>
#include <utility>

#include "bindings/searching.hpp"
#include "cli/io.hpp"
#include "taktmap/formats/json_writer.hpp"
#include "taktmap/report/text_report.hpp"

namespace taktmap::python {
namespace {

/// A result's JSON, its text, and the seconds that it took.
auto written(const Model& model, Result plain_result, const cli::Arguments& arguments) {
  const Result result = annotated(std::move(plain_result), arguments);
  return std::tuple(result_json(model, result), result_text(model, result, {}, arguments.verbose),
                    result.effort ? std::optional(result.effort->seconds) : std::nullopt);
}

auto call_analyze(const Loaded& model, const Given& deployment, const Options& options) {
  const cli::Arguments arguments = arguments_for(cli::analyze_command(), options);
  const Loaded input = adjusted(model, arguments);
  return written(input.model,
                 evaluate(input.model, required_deployment(input, deployment),
                          arguments.analysis.value_or(default_analysis), arguments.objective),
                 arguments);
}

py::tuple call_optimize(const Loaded& model, const std::optional<Given>& start,
                        const Options& options, const py::object& progress) {
  Watch watch(progress);
  return watch.over([&] {
    const cli::Arguments arguments = arguments_for(cli::optimize_command(), options);
    const Loaded input = adjusted(model, arguments);
    const Engine engine = cli::engine_of(arguments);
    const auto formulation = arguments.formulation.value_or(milp::default_formulation);
    OptimizeOptions settings = search_options(input, arguments, start, watch);
    settings.analysis = analysis_for(engine, arguments.analysis);
    return written(input.model, optimize_with(engine, formulation, input.model, settings),
                   arguments);
  });
}

}  // namespace

void bind_results(py::module_& module) {
  module.def("analyze", call_analyze, py::call_guard<py::gil_scoped_release>());
  module.def("optimize", call_optimize);
}

}  // namespace taktmap::python
