#include "cli/io.hpp"
#include "cli/terminal.hpp"
#include "taktmap/formats/json_writer.hpp"
#include "taktmap/report/text_report.hpp"

namespace taktmap::cli {
namespace {

Exit run_check(const Arguments& arguments) {
  check_output(arguments);
  const Model model = read_model(arguments);
  deliver(
      arguments, [&] { return check_json(model); },
      [&] { return check_text(model, style_of(stdout)); });
  return Exit::success;
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .summary = "Validate and summarise a model",
          .options = {"MODEL", "--policy", "--wcet-scale", "--json", "-o,--output"},
          .examples =
              "  taktmap check model.yaml\n"
              "  taktmap check model.yaml --wcet-scale 1.2 --json",
          .run = run_check};
}

}  // namespace taktmap::cli
