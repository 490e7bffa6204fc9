#include "cli/explaining.hpp"

#include <algorithm>

#include "cli/interrupts.hpp"
#include "cli/io.hpp"
#include "cli/progress_line.hpp"
#include "taktmap/explain/explain.hpp"

namespace taktmap::cli {

explain::Explanation explanation_of(const Arguments& arguments, const Imported& input,
                                    std::size_t most_tasks) {
  const Objective objective = objective_for(input.model, arguments.objective);
  explain::Options options;
  options.objective = objective;
  options.analysis = arguments.analysis.value_or(default_analysis);
  options.threads = arguments.threads;
  options.seed = arguments.seed;
  options.start = read_start(arguments, input);
  options.most_tasks = most_tasks;
  const bool improves = arguments.start && !arguments.deployment;
  const std::optional<Deployment> deployment =
      improves ? std::nullopt : read_deployment(arguments, input);

  // The limit is for the whole process, and writing takes about as long as reading.
  const std::chrono::duration<double> reading =
      std::chrono::steady_clock::now() - arguments.launched;
  options.time_limit = std::max(arguments.time_limit - 2 * reading, decltype(reading)::zero());

  ProgressLine line;
  options.on_progress = [&](const Progress& progress) { line.show(objective, progress); };
  options.interrupted = catch_interrupts();
  explain::Explanation explanation = explain::explain(input.model, deployment, options);
  explanation.result.policy = arguments.policy;
  explanation.result.wcet_scale = arguments.wcet_scale.value_or(Scale{});
  return explanation;
}

Exit exit_of(const explain::Explanation& explanation) {
  const Result& result = explanation.result;
  if (result.status == Status::unknown) return Exit::undecided;
  return result.answer && result.answer->bounds.schedulable() ? Exit::success
                                                              : Exit::requirements_not_met;
}

}  // namespace taktmap::cli
