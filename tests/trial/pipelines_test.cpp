#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "analysis/ranked.hpp"
#include "support/errors.hpp"
#include "taktmap/formats/scenario_file.hpp"
#include "taktmap/output/json/documents.hpp"
#include "taktmap/output/text/outcome.hpp"
#include "taktmap/simulation/simulate.hpp"
#include "taktmap/studies/trial/bad_cases.hpp"
#include "taktmap/studies/trial/trial.hpp"

namespace taktmap::trial {
namespace {

using nlohmann::json;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using testing::plain;
using testing::Ranked;

TEST(PipelineTrial, AScenarioFileKeepsToTriggersAndBestCases) {
  const Ranked set({"period: 20, bcet: 3, segments: [{wcet: 2}, {wcet: 2}]", "wcet: 1, after: t0"},
                   "no-contention", "executors: [{name: e, tasks: [t1]}]");
  const auto parse = [&](std::string_view offset, std::string_view deviations) {
    return parse_scenario(
        set.model, set.deployment,
        fmt::format("length_ns: 9\ntasks: [{{name: t0}}, {{name: t1{}}}]\ndeviations: [{}]", offset,
                    deviations));
  };
  const auto error = [&](std::string_view offset, std::string_view deviations) {
    return testing::error_of([&] { parse(offset, deviations); });
  };
  const auto scenario = parse("", "{task: t1, job: 0, kind: late-in-round, amount_ns: 2}");
  EXPECT_EQ(parse_scenario(set.model, set.deployment, scenario_json(set.model, scenario)),
            scenario);
  EXPECT_THAT(error(", offset_ns: 1", ""), HasSubstr("a task with 'after' has no offset"));
  EXPECT_THAT(error("", "{task: t1, job: 0, kind: late-arrival, amount_ns: 1}"),
              HasSubstr("arrives when its source ends"));
  EXPECT_THAT(error("",
                    "{task: t0, job: 0, kind: short-cpu, amount_ns: 1}, "
                    "{task: t0, job: 0, segment: 1, kind: short-cpu, amount_ns: 1}"),
              HasSubstr("less than its bcet of 3 ns"));
}

TEST(PipelineTrial, EachMetricIsHeldToItsLimit) {
  // An output is replaced 10 + 2 + 3 after its read.
  const Ranked set({plain(2, 10), "wcet: 3, after: t0"}, "no-contention",
                   "chains: [{name: c, tasks: [t0, t1], max_data_age: 14}]");
  const Outcome outcome = run(set.model, set.deployment, {.search = {.scenarios = 200}});
  const json chain = json::parse(outcome_json(set.model, outcome))["chains"][0];
  EXPECT_EQ(chain["observed_data_age_ns"], 15);
  EXPECT_EQ(chain["max_data_age_ns"], 14);
  EXPECT_EQ(chain["max_latency_ns"], nullptr);
  const std::string text = outcome_text(set.model, outcome);
  EXPECT_THAT(text, ContainsRegex("  data age +15 ns [^\n]* 14 ns +missed"));
  EXPECT_THAT(text, HasSubstr("legal schedules miss 1 chain limit"));
}

TEST(PipelineTrial, ATraceHasArrowsForTriggersAndMarksForDrops) {
  const Ranked set({plain(2'000, 4'000), "wcet: 10000, after: t0, cores: [c_1]"}, "no-contention",
                   "executors: [{name: e, tasks: [t1]}]");
  simulation::Trace trace;
  simulation::simulate(set.model, set.deployment,
                       simulation::periodic_scenario(set.model, Duration{13'000}), &trace);
  const json document = json::parse(perfetto_json(set.model, trace));
  std::vector<std::string> seen;
  for (const json& event : document["traceEvents"]) {
    if (event.value("cat", "") != "trigger" && event.value("cat", "") != "drop") continue;
    seen.push_back(fmt::format("{} {} at {}", event["ph"].get<std::string>(),
                               event["name"].get<std::string>(), event["ts"].get<double>()));
  }
  // Each end of an arrow is in the middle of its slice.
  EXPECT_THAT(seen,
              ::testing::ElementsAre("i job 1 dropped at 10", "s triggers at 1", "f triggers at 7",
                                     "s triggers at 9", "f triggers at 12.5"));
}

TEST(PipelineTrial, ABadCaseKeepsTheExecutors) {
  Ranked set({"wcet: 5, period: 2, deadline: 100"}, "no-contention",
             "executors: [{name: e, tasks: [t0]}]");
  const BadCases bad = find_bad_cases(set.model, evaluate(set.model, set.deployment).answer.value(),
                                      {0}, {.steps = 50'000});
  EXPECT_EQ(bad.observed[0], Duration{9});  // As a thread, its jobs would pile up.
}

}  // namespace
}  // namespace taktmap::trial
