#include "cli/explaining.hpp"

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

  options.time_limit = time_left(arguments);

  ProgressLine line;
  options.on_progress = [&](const Progress& progress) { line.show(objective, progress); };
  options.interrupted = catch_interrupts();
  explain::Explanation explanation = explain::explain(input.model, deployment, options);
  explanation.result.policy = arguments.policy;
  explanation.result.wcet_scale = arguments.wcet_scale.value_or(Scale{});
  return explanation;
}

}  // namespace taktmap::cli
