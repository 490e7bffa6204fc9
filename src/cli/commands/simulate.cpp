#include "taktmap/simulation/simulate.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "cli/interrupts.hpp"
#include "cli/io.hpp"
#include "cli/terminal.hpp"
#include "taktmap/formats/files.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/trial/scenario_file.hpp"
#include "taktmap/trial/writers.hpp"

namespace taktmap::cli {
namespace {

/// The same checks as for `-o`, and that no two outputs are one file.
void check_simulate_outputs(const Arguments& arguments) {
  check_output(arguments);
  std::vector<std::string> taken = input_files(arguments);
  taken.push_back(arguments.output.value_or(""));
  const auto resolved = [](const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
  };
  const auto check = [&](std::string_view option, const std::optional<std::string>& path) {
    if (!path) return;
    if (*path == "-" || *path == "/dev/stdout") {
      throw InputError(fmt::format("{} needs a file: standard output has the result", option));
    }
    require_writable(*path);
    for (const std::string& other : taken) {
      if (other.empty() || (!same_file(other, *path) && resolved(other) != resolved(*path)))
        continue;
      throw InputError(
          {*path}, fmt::format("{} would overwrite {}: choose another file", option, quote(other)));
    }
    taken.push_back(*path);
  };
  check("--trace", arguments.trace);
  check("--save-scenario", arguments.save_scenario);
}

void write_schedule(const Arguments& arguments, const Model& model, const Deployment& deployment,
                    const simulation::Scenario& scenario) {
  if (arguments.save_scenario) {
    write_file(*arguments.save_scenario, trial::scenario_json(model, scenario));
  }
  if (!arguments.trace && !arguments.replay) return;
  simulation::Trace trace;
  const Duration end =
      simulate(model, deployment, scenario, arguments.trace ? &trace : nullptr).end;
  if (arguments.trace) write_file(*arguments.trace, trial::perfetto_json(model, trace));
  if (end < scenario.length) {
    print_aside(fmt::format(
        "warning: the scenario has too many events, and was run only up to {}\n", to_string(end)));
  }
}

std::string keep_evidence(const Model& model, const simulation::Scenario& scenario) {
  try {
    return trial::save_new_scenario(model, scenario, ".");
  } catch (const InputError&) {
    return trial::save_new_scenario(model, scenario, std::filesystem::temp_directory_path());
  }
}

Exit run_simulate(const Arguments& arguments) {
  if (arguments.replay && arguments.scenarios)
    throw InputError("give either --replay or --scenarios");
  check_simulate_outputs(arguments);
  const Imported input = read_input(arguments);
  const Model& model = input.model;
  const Deployment deployment = require_deployment(arguments, input);
  trial::Options options{.analysis = arguments.analysis.value_or(default_analysis),
                         .search = {.seed = arguments.seed, .scenarios = arguments.scenarios}};
  if (arguments.replay) options.replay = trial::load_scenario(model, deployment, *arguments.replay);
  options.search.cancelled = catch_interrupts();

  trial::Outcome outcome = trial::run(model, deployment, options);
  outcome.policy = arguments.policy;
  outcome.wcet_scale = arguments.wcet_scale.value_or(Scale{});
  const simulation::Scenario worst = options.replay.value_or(worst_scenario(model, outcome));
  const std::vector<trial::Excess> excesses = trial::excesses(outcome.promises, outcome.findings);
  std::optional<std::string> evidence =
      arguments.replay ? arguments.replay : arguments.save_scenario;
  if (!excesses.empty() && !evidence) evidence = keep_evidence(model, worst);
  write_schedule(arguments, model, deployment, worst);
  deliver(
      arguments, [&] { return outcome_json(model, outcome); },
      [&] { return outcome_text(model, outcome, style_of(stdout)); });

  if (excesses.empty()) return outcome.guaranteed ? Exit::success : Exit::requirements_not_met;
  throw InternalError(fmt::format("{}; --replay {} shows it again",
                                  excess_text(model, excesses.front()), evidence.value()));
}

}  // namespace

Command simulate_command() {
  return {
      .name = "simulate",
      .summary = "Search for the worst schedules, and compare them with the bounds",
      .options = {"MODEL", "[DEPLOYMENT]", "--analysis", "--policy", "--wcet-scale", "--scenarios",
                  "--seed", "--trace", "--save-scenario", "--replay", "--json", "-o,--output"},
      .examples =
          "  taktmap simulate model.yaml best.json\n"
          "  taktmap simulate model.yaml best.json --save-scenario worst.json\n"
          "  taktmap simulate model.yaml best.json --replay worst.json --trace trace.json",
      .run = run_simulate};
}

}  // namespace taktmap::cli
