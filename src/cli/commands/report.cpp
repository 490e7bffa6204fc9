#include "cli/explaining.hpp"
#include "cli/interrupts.hpp"
#include "cli/io.hpp"
#include "cli/terminal.hpp"
#include "taktmap/explain/writers.hpp"
#include "taktmap/html/report_page.hpp"
#include "taktmap/report/sections.hpp"

namespace taktmap::cli {
namespace {

/// The rest of the time limit is for the simulation.
constexpr double share_for_explaining = 0.8;

void check_destination(const Arguments& arguments) {
  const bool to_file = arguments.output && !is_standard_output(*arguments.output);
  if (arguments.json && !to_file) {
    throw InputError("--json takes standard output, so the page needs a file: add -o report.html");
  }
  if (!arguments.output && is_terminal(stdout)) {
    throw InputError("the report is a page of HTML and needs a file: add -o report.html");
  }
  check_output(arguments);
}

Exit run_report(const Arguments& arguments) {
  check_destination(arguments);
  const Imported input = read_input(arguments);
  Arguments inner = arguments;
  inner.time_limit *= share_for_explaining;
  inner.json = false;  // The file gets the page either way.
  const explain::Explanation explanation =
      explanation_of(inner, input, html::most_tasks_with_slack);

  const auto out_of_time = [&, interrupted = catch_interrupts()] {
    return interrupted() ||
           std::chrono::steady_clock::now() - arguments.launched > 0.9 * arguments.time_limit;
  };
  const std::string page =
      html::report_page(input.model, explanation,
                        {.seed = arguments.seed, .interrupted = out_of_time, .notes = input.notes});
  deliver(
      inner, [&] { return std::string(page); },
      [&] {
        if (arguments.json) return explain::explanation_json(input.model, explanation);
        return arguments.output ? report::verdict(explanation.result, style_of(stdout)) : page;
      });
  return exit_for(explanation.result.status);
}

}  // namespace

Command report_command() {
  return {
      .name = "report",
      .summary = "Show a deployment, or a conflict, on one page of HTML",
      .options = {"MODEL", "[DEPLOYMENT]", "--start", "--objective", "--analysis", "--policy",
                  "--wcet-scale", "--time-limit", "--threads", "--seed", "--json", "-o,--output"},
      .examples =
          "  taktmap report model.yaml -o report.html\n"
          "  taktmap report model.yaml best.json --start today.yaml -o report.html\n\n"
          "Without DEPLOYMENT it shows the input's own mapping, or else the best one.\n"
          "With --start it shows before and after. --json prints what 'explain' would.",
      .run = run_report};
}

}  // namespace taktmap::cli
