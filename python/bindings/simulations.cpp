#include <fmt/core.h>

#include <utility>

#include "bindings/request.hpp"
#include "bindings/watch.hpp"
#include "taktmap/formats/files.hpp"
#include "taktmap/simulation/simulate.hpp"
#include "taktmap/trial/scenario_file.hpp"
#include "taktmap/trial/writers.hpp"

namespace taktmap::python {
namespace {

void refuse_excess(const Model& model, const trial::Outcome& outcome) {
  const auto excesses = trial::excesses(outcome.promises, outcome.findings);
  if (excesses.empty()) return;
  const auto evidence = trial::save_new_scenario(model, worst_scenario(model, outcome),
                                                 std::filesystem::temp_directory_path());
  throw InternalError(fmt::format("{}; replay='{}' shows it again",
                                  excess_text(model, excesses.front()), evidence.string()));
}

void save_schedule(const Model& model, const Deployment& deployment,
                   const simulation::Scenario& scenario, const cli::Arguments& arguments) {
  if (arguments.save_scenario) {
    write_file(*arguments.save_scenario, trial::scenario_json(model, scenario));
  }
  if (!arguments.trace) return;
  simulation::Trace trace;
  simulate(model, deployment, scenario, &trace);
  write_file(*arguments.trace, trial::perfetto_json(model, trace));
}

py::tuple call_simulate(const Loaded& given_model, const Given& given, const Options& options) {
  Watch watch;
  return watch.over([&] {
    const cli::Arguments arguments = arguments_for(cli::simulate_command(), options);
    if (arguments.replay && arguments.scenarios)
      throw InputError("give either replay or scenarios");
    for (const auto& output : {arguments.trace, arguments.save_scenario}) {
      if (output) require_writable(*output);
    }
    const Loaded input = adjusted(given_model, arguments);
    const Model& model = input.model;
    const Deployment deployment = required_deployment(input, given);
    trial::Options settings{.analysis = arguments.analysis.value_or(default_analysis),
                            .search = {.seed = arguments.seed,
                                       .scenarios = arguments.scenarios,
                                       .cancelled = watch.interrupted()}};
    if (arguments.replay) {
      settings.replay = trial::load_scenario(model, deployment, *arguments.replay);
    }

    trial::Outcome outcome = trial::run(model, deployment, settings);
    outcome.policy = arguments.policy;
    outcome.wcet_scale = arguments.wcet_scale.value_or(Scale{});
    save_schedule(model, deployment, settings.replay.value_or(worst_scenario(model, outcome)),
                  arguments);
    refuse_excess(model, outcome);
    return std::pair(outcome_json(model, outcome), outcome_text(model, outcome));
  });
}

}  // namespace

void bind_simulations(py::module_& module) { module.def("simulate", call_simulate); }

}  // namespace taktmap::python
