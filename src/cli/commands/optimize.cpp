#include "cli/interrupts.hpp"
#include "cli/io.hpp"
#include "cli/progress_line.hpp"
#include "taktmap/formats/decoding.hpp"
#include "taktmap/formats/files.hpp"

namespace taktmap::cli {
namespace {

Result check_solution(const Arguments& arguments, const Model& model, const std::string& file) {
  if (arguments.start) throw InputError("--start has no use with --solution");
  std::string text = read_file(file);
  try {
    text = decode_text(text);
  } catch (const InputError& error) {
    throw InputError({file, error.where().line, error.where().column}, error.cause());
  }
  return milp::check_solution(model, arguments.objective, arguments.formulation, text, file);
}

Result solve(const Arguments& arguments, const Imported& input, Engine engine, Analysis analysis) {
  const Model& model = input.model;
  const Objective objective = objective_for(model, arguments.objective);
  OptimizeOptions options{.objective = objective,
                          .analysis = analysis,
                          .gap = arguments.gap,
                          .threads = arguments.threads,
                          .seed = arguments.seed};
  options.start = read_start(arguments, input);

  options.time_limit = time_left(arguments);

  ProgressLine line;
  options.on_progress = [&](const Progress& progress) { line.show(objective, progress); };
  options.interrupted = catch_interrupts();
  return optimize_with(engine, arguments.formulation.value_or(milp::default_formulation), model,
                       options);
}

Exit run_optimize(const Arguments& arguments) {
  const Engine engine = engine_of(arguments);
  const Analysis analysis = analysis_for(engine, arguments.analysis);
  const Imported input = read_input(arguments);
  const Model& model = input.model;
  check_output(arguments);
  return deliver(arguments, model,
                 arguments.solution ? check_solution(arguments, model, *arguments.solution)
                                    : solve(arguments, input, engine, analysis));
}

}  // namespace

Command optimize_command() {
  return {.name = "optimize",
          .summary = "Find the best deployment of a model",
          .options = {"MODEL", "--objective", "--analysis", "--policy", "--wcet-scale", "--start",
                      "--time-limit", "--gap", "--threads", "--seed", "--engine", "--formulation",
                      "--solution", "-v,--verbose", "--json", "-o,--output"},
          .examples =
              "  taktmap optimize model.yaml -o best.json\n"
              "  taktmap optimize model.yaml --objective sum-ratio --time-limit 60 --gap 1%\n"
              "  taktmap optimize model.yaml --start today.yaml\n"
              "  taktmap optimize system.amxmi --start\n"
              "  taktmap optimize model.yaml --engine milp --formulation paper\n\n"
              "Ctrl-C stops the search, and prints and saves the best deployment so far.",
          .run = run_optimize};
}

}  // namespace taktmap::cli
