#include "cli/io.hpp"
#include "taktmap/formats/deployment_reader.hpp"

namespace taktmap::cli {
namespace {

Exit run_analyze(const Arguments& arguments) {
  check_output(arguments);
  const Model model = read_model(arguments);
  const Deployment deployment = load_deployment(model, arguments.deployment.value());
  return deliver(arguments, model,
                 evaluate(model, deployment, arguments.analysis.value_or(default_analysis),
                          arguments.objective));
}

}  // namespace

Command analyze_command() {
  return {.name = "analyze",
          .summary = "Bound every task and chain of a given deployment",
          .options = {"MODEL", "DEPLOYMENT", "--objective", "--analysis", "--policy",
                      "--wcet-scale", "-v,--verbose", "--json", "-o,--output"},
          .examples =
              "  taktmap analyze model.yaml deployment.yaml --verbose\n"
              "  taktmap analyze model.yaml best.json --wcet-scale 1.1",
          .run = run_analyze};
}

}  // namespace taktmap::cli
