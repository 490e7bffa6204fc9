#include <utility>

#include "bindings/searching.hpp"
#include "taktmap/explain/explain.hpp"
#include "taktmap/explain/writers.hpp"
#include "taktmap/html/report_page.hpp"

namespace taktmap::python {
namespace {

/// A `start` without a deployment asks for something better, so the input's own is passed over.
explain::Explanation explained(const Loaded& input, const cli::Arguments& arguments,
                               const Given& deployment, const std::optional<Given>& start,
                               std::size_t most_tasks, Watch& watch) {
  explain::Options options{search_options(input, arguments, start, watch), most_tasks};
  options.analysis = arguments.analysis.value_or(default_analysis);
  const bool improves = start && deployment == Given{};
  explain::Explanation explanation = explain::explain(
      input.model, improves ? std::nullopt : deployment_of(input, deployment), options);
  explanation.result = annotated(std::move(explanation.result), arguments);
  return explanation;
}

py::tuple call_explain(const Loaded& model, const Given& deployment, const Options& options,
                       const py::object& progress) {
  Watch watch(progress);
  return watch.over([&] {
    const cli::Arguments arguments = arguments_for(cli::explain_command(), options);
    const Loaded input = adjusted(model, arguments);
    const auto explanation = explained(input, arguments, deployment, std::nullopt, SIZE_MAX, watch);
    return std::pair(explanation_json(input.model, explanation),
                     explanation_text(input.model, explanation));
  });
}

py::tuple call_report(const Loaded& model, const Given& deployment,
                      const std::optional<Given>& start, const Options& options,
                      const py::object& progress) {
  Watch watch(progress);
  return watch.over([&] {
    const cli::Arguments arguments = arguments_for(cli::report_command(), options);
    const Loaded input = adjusted(model, arguments);
    return html::report_page(
        input.model,
        explained(input, arguments, deployment, start, html::most_tasks_with_slack, watch),
        {.seed = arguments.seed, .interrupted = watch.interrupted(), .notes = input.notes});
  });
}

}  // namespace

void bind_explanations(py::module_& module) {
  module.def("explain", call_explain);
  module.def("report", call_report);
  module.def("notebook_frame", html::notebook_frame);
}

}  // namespace taktmap::python
