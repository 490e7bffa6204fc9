#include <gtest/gtest.h>

#include <ctime>

#include "support/crowded_queue.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/output/text/explanation.hpp"
#include "taktmap/studies/explain/breakdown.hpp"
#include "taktmap/studies/explain/explain.hpp"
#include "taktmap/studies/explain/growth.hpp"

namespace taktmap::explain {
namespace {

TEST(ExplainLimits, SlackStopsWithinOneAnalysis) {
  const Model model = testing::crowded_queue(300);
  const Assessment answer =
      assess(model, testing::spread_over_cores(model), Analysis::tight, Objective::feasible);
  int asked = 0;
  const Budget budget(
      {.time_limit = std::chrono::hours(1), .interrupted = [&] { return ++asked > 1; }});
  Growth growth(model, answer, Analysis::tight);
  EXPECT_THROW(growth.slack_of({Subject::Kind::system}, budget), CutShort);
}

TEST(ExplainLimits, ADeploymentThatCannotBeAnalysedInTimeIsUnknown) {
  const Model model = testing::crowded_queue(50'000);
  const Explanation explanation =
      explain(model, testing::spread_over_cores(model), {{.time_limit = {}}});
  EXPECT_EQ(explanation.result.status, Status::unknown);
  EXPECT_EQ(explanation.stop, Stop::time_limit);
  EXPECT_NE(explanation_text(model, explanation).find("unknown"), std::string::npos);
}

// Both have a term for each pair of callbacks, so their ratio does not depend on the machine.
TEST(ExplainLimits, TheTermsOfALargeExecutorCostAboutAsMuchAsItsPreemptions) {
  Model model = parse_model(
      "{time_unit: ms, cores: [{type: c}], tasks: [{name: t, period: 100, wcet: 0.01}]}");
  const Task first = model.tasks.front();
  model.tasks.assign(2'000, first);
  for (TaskId id = 0; id < model.tasks.size(); ++id) model.tasks[id].name += std::to_string(id);
  model.executors = {{"node", ids_below(model.tasks.size())}};
  const Assessment answer = assess(model, Deployment(model.tasks.size(), {0, 1, {{}}}),
                                   Analysis::jitter, Objective::feasible);
  const auto cpu_time_of = [&](const auto& work) {
    const std::clock_t start = std::clock();
    for (TaskId task = 0; task < model.tasks.size(); task += 4) work(task);
    return std::clock() - start;
  };
  const auto counting = cpu_time_of(
      [&](TaskId task) { return preemptions(model, answer.deployment, answer.bounds, task); });
  EXPECT_LT(cpu_time_of([&](TaskId task) { return terms_of(model, answer, task); }),
            5 * counting + CLOCKS_PER_SEC / 10);
}

}  // namespace
}  // namespace taktmap::explain
