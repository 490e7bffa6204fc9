// Triggers, executors and limits on every metric. Under `jitter` a callback takes two whole rounds.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "explain/fixtures.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/model/validation.hpp"
#include "taktmap/output/json/documents.hpp"
#include "taktmap/output/text/explanation.hpp"
#include "taktmap/studies/explain/breakdown.hpp"
#include "taktmap/studies/explain/edits.hpp"
#include "taktmap/studies/generate/generate.hpp"

namespace taktmap::explain {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

struct Account {
  explicit Account(const std::string& keys, const std::optional<Deployment>& deployment = {})
      : model(parse_model("{time_unit: ms, " + keys + "}")),
        explanation(explain(model, deployment, unhurried(Analysis::jitter))),
        json(nlohmann::json::parse(explanation_json(model, explanation))),
        text(explanation_text(model, explanation, {})) {}

  /// Null if there is none of that kind, for that task if one is named.
  [[nodiscard]] nlohmann::json remedy(const std::string& kind, const std::string& task = "") const {
    for (const auto& one : json["remedies"]) {
      if (one["kind"] == kind && one.value("task", "") == task) return one;
    }
    return nullptr;
  }

  Model model;
  Explanation explanation;
  nlohmann::json json;
  std::string text;
};

TEST(Pipelines, AWaitAtAJoinIsToldFromSampling) {
  const Account alone(R"(cores: [{type: c, count: 4}],
      tasks: [{name: a, period: 100, wcet: 2, bcet: 2}, {name: b, period: 100, wcet: 2, bcet: 2},
              {name: fuse, after: [a, b], join: all, wcet: 5}, {name: act, period: 10, wcet: 1}],
      chains: [{name: all, tasks: [a, fuse, act]}])",
                      Deployment{{0, 1, {{}}}, {1, 1, {{}}}, {2, 1, {{}}}, {3, 1, {{}}}});
  // The data of a can just miss an end of b, and then a start of act.
  EXPECT_EQ(alone.json["chains"][0],
            nlohmann::json::parse(R"({"name": "all", "latency_ns": 118000000,
      "tasks_ns": 8000000, "join_ns": 100000000, "sampling_ns": 10000000})"));
  const auto& stages = alone.json["longest_chain"]["stages"];
  EXPECT_EQ(stages[1]["hop"], "triggered");
  EXPECT_EQ(stages[1]["sampling_ns"], 0);
  EXPECT_EQ(stages[2]["hop"], "sampled");
  EXPECT_THAT(alone.text,
              ContainsRegex(R"(all +118.000 ms +8.000 ms +\(6.8 %\) +100.000 ms +\(84.7 %\))"));
}

const std::string slow_and_fast =
    R"(cores: [{type: c}], executors: [{name: node, tasks: [slow, fast]}],
    chains: [{name: quick, tasks: [fast]}], tasks: [{name: slow, period: 100, wcet: 20}, )";

TEST(Pipelines, AThreadOfItsOwnSparesACallbackTheRounds) {
  const Account shared(slow_and_fast + "{name: fast, period: 100, wcet: 1}]");
  EXPECT_EQ(shared.json["own_threads"][0],
            nlohmann::json::parse(R"({"task": "fast", "executor": "node",
      "core": "c_0", "above": true, "response_ns": 1000000, "in_place": {"value": 1000000, "breaks": null},
      "redeployed": {"status": "optimal", "value": 1000000}})"));
  // Without slow, fast still has two rounds of its own.
  EXPECT_EQ(shared.json["own_threads"][1]["above"], false);
  EXPECT_EQ(shared.json["own_threads"][1]["in_place"]["value"], 2'000'000);
  EXPECT_EQ(shared.json["longest_chain"]["stages"][0]["terms"]["executor_ns"], 41'000'000);
  EXPECT_THAT(shared.text,
              ContainsRegex("fast +42.000 ms +1.000 ms +c_0, above node +max-latency -41 ms"));
}

TEST(Pipelines, AThreadOfItsOwnCanBeTheRemedy) {
  const Account late(slow_and_fast + "{name: fast, period: 100, deadline: 5, wcet: 1}]");
  EXPECT_FALSE(late.remedy("own-thread", "fast").is_null());
  EXPECT_EQ(late.remedy("deadline", "fast")["deadline_ns"], 42'000'000);
  EXPECT_THAT(late.explanation.conflict.value().reasons,
              Contains("the executor node keeps slow and fast on one thread"));
}

TEST(Pipelines, AConflictKeepsTheSourcesOfItsTasks) {
  const Account heavy(R"(cores: [{type: c, count: 3}],
      tasks: [{name: other, period: 10, wcet: 1}, {name: tail, after: work, wcet: 0},
              {name: clock, period: 10, wcet: 1, bcet: 1}, {name: work, after: clock, wcet: 12, bcet: 12}])");
  EXPECT_THAT(heavy.explanation.conflict.value().members.tasks, ElementsAre(2, 3));
  EXPECT_THAT(heavy.text, AllOf(HasSubstr("and what it triggers"), HasSubstr("after clock")));
  // Only a slower source can make it come less often.
  EXPECT_TRUE(heavy.remedy("deadline", "work").is_null());
  EXPECT_EQ(heavy.remedy("deadline", "clock")["period_ns"], 12'000'000);
  EXPECT_EQ(heavy.remedy("task-wcet", "work")["factor"], 0.833);
}

// A message of clock can come while the last one still waits behind slow.
TEST(Pipelines, AMessageThatAJoinNeedsMustNotBeLost) {
  const Account lossy(
      R"(cores: [{type: c, count: 2}], executors: [{name: node, tasks: [slow, copy]}],
      tasks: [{name: clock, period: 10, wcet: 1}, {name: slow, period: 100, wcet: 30},
              {name: copy, after: clock, deadline: 90, wcet: 1},
              {name: pair, after: [clock, copy], join: all, wcet: 1}])",
      Deployment{{0, 3, {{}}}, {1, 2, {{}}}, {1, 2, {{}}}, {0, 1, {{}}}});
  EXPECT_EQ(lossy.json["result"]["tasks"][2]["miss"],
            nlohmann::json::parse(R"({"cause": "drops", "task": "pair"})"));
  EXPECT_EQ(lossy.json["slack"][0]["breaks"],
            nlohmann::json::parse(R"({"kind": "drops", "task": "copy"})"));
  EXPECT_THAT(lossy.text, HasSubstr("the join pair counts on every one"));
  EXPECT_EQ(lossy.json["own_threads"][0]["in_place"]["breaks"], nullptr);
}

std::string reacting_within(int limit) {
  return R"(cores: [{type: c, count: 2}], constraints: [{apart: [a, b]}],
      tasks: [{name: a, period: 10, wcet: 2}, {name: b, period: 10, wcet: 3}],
      chains: [{name: free, tasks: [b]}, {name: ab, tasks: [a, b], max_latency: 99, max_reaction_time: )" +
         std::to_string(limit) + "}]";
}

// The reaction time is 10 + 2 + 10 + 3.
TEST(Pipelines, SlackAndRemediesHeedEveryLimit) {
  const Account roomy(reacting_within(26));
  EXPECT_EQ(roomy.json["slack"][0]["factor"], 1.2);
  EXPECT_EQ(roomy.json["slack"][0]["breaks"],
            nlohmann::json::parse(R"({"kind": "max_reaction_time", "chain": "ab"})"));
  EXPECT_THAT(roomy.text, HasSubstr("limit on the reaction time of chain ab"));

  const Account tight(reacting_within(24));
  EXPECT_EQ(tight.remedy("max-reaction-time")["max_reaction_time_ns"], 25'000'000);
  EXPECT_TRUE(tight.remedy("max-latency").is_null());
  EXPECT_THAT(tight.text, HasSubstr("limit 99 ms, reaction time 24 ms on a > b"));
}

TEST(Pipelines, EveryClaimHoldsOnGeneratedModels) {
  std::size_t remedies = 0;
  std::size_t stages = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = generate({.tasks = 5,
                                  .seed = seed,
                                  .cores = 2,
                                  .load = seed % 3 == 0 ? 1.1 : 0.25,
                                  .offload_share = 0,
                                  .chain_limit = 4,
                                  .pipelines = 1,
                                  .executors = seed % 2,
                                  .best_case = 1,
                                  .limit_metric = metric_keywords[seed % 5].value});
    const Explanation explanation = explain(model, {}, unhurried(Analysis::tight));
    EXPECT_EQ(explanation.stop, Stop::proof);
    if (explanation.conflict) validate(explanation.conflict->part);
    for (const Remedy& remedy : explanation.remedies) {
      ++remedies;
      EXPECT_TRUE(analyze(with_remedy(model, remedy), remedy.deployment).schedulable());
    }
    const auto& answer = explanation.result.answer;
    if (!answer) continue;
    EXPECT_EQ(parse_deployment(model, result_json(model, explanation.result)), answer->deployment);
    for (ChainId id = 0; id < model.chains.size(); ++id, ++stages)
      EXPECT_EQ(sum_of(stages_of(model, answer->bounds, id)).total(), answer->bounds.chains[id]);
    const std::int64_t factor = explanation.slack.front().factor.value();
    EXPECT_TRUE(
        analyze(with_scaled_costs(model, {factor, 1000}), answer->deployment).schedulable());
    EXPECT_FALSE(
        analyze(with_scaled_costs(model, {factor + 1, 1000}), answer->deployment).schedulable());
  }
  EXPECT_GT(remedies, 0);
  EXPECT_GT(stages, 0);
}

TEST(PipelineAccount, TasksWithoutCostHaveNoSlack) {
  const Account account(R"(cores: [{type: c, count: 2}],
      tasks: [{name: tick, period: 10, wcet: 0}, {name: work, after: tick, wcet: 1}])",
                        Deployment{{0, 2, {{}}}, {1, 1, {{}}}});
  EXPECT_EQ(account.explanation.slack.size(), 3);  // The system, c_1 and work.
  EXPECT_THAT(account.text, ::testing::Not(HasSubstr("at least")));
}

TEST(PipelineAccount, AnOverloadByArrivalsIsTheReason) {
  const Account account(R"(cores: [{type: c, count: 2}],
      tasks: [{name: a, period: 10, wcet: 1}, {name: b, period: 25, wcet: 1},
              {name: c, after: [a, b], join: any, wcet: 9, deadline: 1000}])");
  EXPECT_THAT(account.text, HasSubstr("the arrivals of task 'c' need 126.0 % of a core"));
}

}  // namespace
}  // namespace taktmap::explain
