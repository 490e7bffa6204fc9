#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "explain/fixtures.hpp"
#include "support/program.hpp"
#include "taktmap/formats/model_writer.hpp"

namespace taktmap::explain {
namespace {

using Json = nlohmann::json;
using ::testing::HasSubstr;
using ::testing::Not;
using testing::Outcome;

Outcome run_unhurried(std::vector<std::string> words) {
  words.insert(words.end(), {"--time-limit", "3600", "--analysis", "jitter"});
  return testing::run(std::move(words));
}

TEST(ExplainCommand, NamesTheConflictAndOptimizePointsToIt) {
  testing::Scratch scratch;
  const std::string file = scratch.write("m.yaml", model_yaml(waters_without_sfm_on_cpu()));
  EXPECT_THAT(run_unhurried({"optimize", file}).out, HasSubstr("'taktmap explain'"));
  const Outcome outcome = run_unhurried({"explain", file, "--json"});
  EXPECT_EQ(outcome.status, 1);
  const Json answer = Json::parse(outcome.out);
  EXPECT_EQ(answer["status"], "infeasible");
  EXPECT_EQ(answer["conflict"]["tasks"], Json::array({"SFM", "Detection"}));
  EXPECT_EQ(answer["conflict"]["chains"], Json::array());

  const Json& cut = answer["remedies"].back();
  ASSERT_EQ(cut["kind"], "all-wcets");
  const std::string witness = scratch.write("d.json", cut["deployment"].dump());
  EXPECT_EQ(testing::run({"analyze", file, witness, "--analysis", "jitter", "--wcet-scale",
                          cut["factor"].dump()})
                .status,
            0);
}

TEST(ExplainCommand, TheSystemsSlackIsAWcetScale) {
  testing::Scratch scratch;
  const std::string model = testing::example_path("waters2019.yaml");
  const Outcome outcome = run_unhurried({"explain", model, "--json"});
  EXPECT_EQ(outcome.status, 0);
  const Json answer = Json::parse(outcome.out);
  EXPECT_EQ(answer["longest_chain"]["latency_ns"], answer["result"]["objective"]["value"]);
  EXPECT_EQ(answer["alternatives"].size(), 3U);

  const std::string best = scratch.write("best.json", answer["result"].dump());
  const auto status_at = [&](double factor) {
    return run_unhurried({"explain", model, best, "--wcet-scale", std::to_string(factor)}).status;
  };
  const double factor = answer["slack"][0]["factor"];
  EXPECT_EQ(status_at(factor), 0);
  EXPECT_EQ(status_at(factor + 0.001), 1);
}

TEST(ExplainCommand, NamesCannotSteerTheTerminal) {
  testing::Scratch scratch;
  const std::string file = scratch.write("m.yaml", R"(
    {format: 1, time_unit: ms, cores: [{type: cpu, count: 1}],
     tasks: [{name: "a\u202e{}", period: 10, wcet: 6}, {name: b, period: 10, deadline: 7, wcet: 2.5},
             {name: c, period: 10, deadline: 3, wcet: 2}]})");
  for (const char* format : {"--json", "--seed=1"}) {
    const Outcome outcome = run_unhurried({"explain", file, format});
    EXPECT_EQ(outcome.status, 1) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr("a\\u202e{}"));
    EXPECT_THAT(outcome.out, Not(HasSubstr("\xe2\x80\xae")));
  }
}

}  // namespace
}  // namespace taktmap::explain
