#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/errors.hpp"
#include "support/paths.hpp"
#include "support/random_system.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/formats/model_writer.hpp"
#include "taktmap/output/json/documents.hpp"

namespace taktmap::testing {
namespace {

using nlohmann::json;

class Writers : public ::testing::Test {
 protected:
  [[nodiscard]] json written(const Result& result) const {
    return json::parse(result_json(model, result));
  }

  Model model = load_model(example_path("rover.yaml"));
  Deployment deployment = load_deployment(model, example_path("rover-today.yaml"));
};

TEST_F(Writers, AnyNameComesBack) {
  for (const std::string& name : std::vector<std::string>{
           "007", "no", "null", "~", "<<", " a: b, #c ", "\"\\", "😀", "\\ud83d\\ude00",
           "a\n\t\x1b\x7f\u0085\u2028\ufeff\uffff", std::string("a\0b", 3)}) {
    model.name = model.tasks[0].name = model.tasks[3].segments[0].name = model.chains[0].name =
        name;
    model.platform.core_types[1] = model.platform.cores[2].name = name;
    model.platform.accelerators[1].name = name;
    EXPECT_EQ(parse_model(model_yaml(model)), model) << name;
    const Result result = evaluate(model, deployment);
    EXPECT_EQ(written(result)["tasks"][0]["name"], name);
    EXPECT_EQ(parse_deployment(model, result_json(model, result)), deployment) << name;
  }
}

TEST_F(Writers, RandomModelsAndResultsComeBack) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const RandomSystem system(seed, true);
    ASSERT_EQ(parse_model(model_yaml(system.model)), system.model) << seed;
    ASSERT_EQ(
        parse_deployment(system.model,
                         result_json(system.model, evaluate(system.model, system.deployment))),
        system.deployment)
        << seed;
  }
}

TEST_F(Writers, LatenciesAreExactIntegers) {
  model.tasks[0].period = Duration{(std::int64_t{1} << 59) + 1};
  model.chains = {{"c", {2, 0}}};
  const json objective = written(evaluate(model, deployment))["objective"];
  EXPECT_TRUE(objective["value"].is_number_integer());
  EXPECT_EQ(objective["value"], (std::int64_t{1} << 59) + 1 + 400'000 + 1'600'000);
}

TEST_F(Writers, AResultWithoutAnAnswerKeepsItsKeys) {
  const Result result{.status = Status::infeasible,
                      .objective = Objective::max_ratio,
                      .effort = Effort{.seconds = 1.5}};
  EXPECT_EQ(written(result), json::parse(R"({
    "format": 1, "status": "infeasible", "analysis": "tight", "stop": "proof",
    "policy": null, "wcet_scale": 1,
    "objective": {"name": "max-ratio", "value": null, "bound": null, "gap": null},
    "tasks": [], "chains": [], "violations": [], "start": null})"));
  EXPECT_THAT(error_of([&] { parse_deployment(model, result_json(model, result)); }),
              ::testing::HasSubstr("holds no deployment"));
}

TEST_F(Writers, AResultListsWhatIsBroken) {
  deployment[1].core = 0;
  model.tasks[5].deadline = Duration{1};
  const json result = written(evaluate(model, deployment));
  EXPECT_EQ(result["status"], "unschedulable");
  EXPECT_EQ(result["tasks"][5]["response_ns"], nullptr);
  EXPECT_EQ(result["tasks"][5]["miss"]["cause"], "demand");
  EXPECT_EQ(result["violations"], json::parse(R"([{"kind": "cores", "task": "monitor"},
    {"kind": "apart", "tasks": ["control", "monitor"]}, {"kind": "max_latency", "chain": "steer"}])"));
}

// Above monitor, vision no longer waits for two of its jobs of 0.8 ms.
TEST_F(Writers, AResultSaysWhatChangedSinceItsStart) {
  const Result before = evaluate(model, deployment);
  std::swap(deployment[1].priority, deployment[3].priority);
  Result result = evaluate(model, deployment);
  result.start = before.answer;
  const json start = written(result)["start"];
  EXPECT_EQ(start["gain"], 1'600'000);
  EXPECT_EQ(start["changes"][1], json::parse(R"({"name": "vision", "changed": ["priority"],
    "before": {"core": "housekeeping", "priority": 30, "offload": [null, "NPU"]}})"));
}

TEST_F(Writers, CheckLeavesOutTypesThatNeedAnOffload) {
  const json tasks = json::parse(check_json(model))["tasks"];
  EXPECT_EQ(tasks[3], json::parse(R"({"name": "vision", "period_ns": 33000000,
    "deadline_ns": 33000000, "cpu_wcet_ns": {"big": 29000000},
    "after": [], "join": null, "every": 1, "bcet_ns": 0})"));
  EXPECT_EQ(tasks[4]["cpu_wcet_ns"], json::object());
}

}  // namespace
}  // namespace taktmap::testing
