#include "cli/exporters.hpp"
#include "cli/io.hpp"

namespace taktmap::cli {
namespace {

Exit run_export(const Arguments& arguments) {
  check_output(arguments);
  const Model model = read_model(arguments);
  const auto text = [&] { return exporter_for(arguments.export_format).text(arguments, model); };
  deliver(arguments, text, [&] { return arguments.output ? std::string() : text(); });
  return Exit::success;
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Write a model for another tool",
          .options = {"MODEL", "--to", "--objective", "--formulation", "--analysis", "--policy",
                      "--wcet-scale", "-o,--output"},
          .examples =
              "  taktmap export model.yaml --to lp -o model.lp\n"
              "  cbc model.lp solve solution model.sol\n"
              "  taktmap optimize model.yaml --solution model.sol\n\n"
              "The MILP encodes the checkpoint analysis.",
          .run = run_export};
}

}  // namespace taktmap::cli
