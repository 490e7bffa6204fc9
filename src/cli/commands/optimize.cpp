#include "taktmap/search/optimize.hpp"

#include <algorithm>

#include "cli/interrupts.hpp"
#include "cli/io.hpp"
#include "cli/progress_line.hpp"
#include "taktmap/formats/deployment_reader.hpp"

namespace taktmap::cli {
namespace {

Result search(const Arguments& arguments, const Model& model) {
  const Objective objective = objective_for(model, arguments.objective);
  OptimizeOptions options{.objective = objective,
                          .analysis = arguments.analysis,
                          .gap = arguments.gap,
                          .threads = arguments.threads,
                          .seed = arguments.seed};
  if (arguments.deployment) options.start = load_deployment(model, *arguments.deployment);

  // The limit is for the whole process, and writing a result takes about as long as reading.
  const std::chrono::duration<double> reading =
      std::chrono::steady_clock::now() - arguments.launched;
  options.time_limit = std::max(arguments.time_limit - 2 * reading, decltype(reading)::zero());

  ProgressLine line(objective);
  options.on_progress = [&](const Progress& progress) { line.show(progress); };
  options.interrupted = catch_interrupts();
  return optimize(model, options);
}

Exit run(const Arguments& arguments) {
  const Model model = read_model(arguments);
  check_output(arguments);
  return deliver(arguments, model, search(arguments, model));
}

}  // namespace

Command optimize_command() {
  return {.name = "optimize",
          .summary = "Find the best deployment of a model",
          .options = {"MODEL", "--objective", "--analysis", "--policy", "--wcet-scale", "--start",
                      "--time-limit", "--gap", "--threads", "--seed", "--engine", "-v,--verbose",
                      "--json", "-o,--output"},
          .examples =
              "  taktmap optimize model.yaml -o best.json\n"
              "  taktmap optimize model.yaml --objective sum-ratio --time-limit 60 --gap 1%\n"
              "  taktmap optimize model.yaml --start today.yaml\n\n"
              "Ctrl-C stops the search, and prints and saves the best deployment so far.",
          .run = run};
}

}  // namespace taktmap::cli
