#include "taktmap/formats/model_reader.hpp"

#include <gmock/gmock.h>

#include "support/paths.hpp"

namespace taktmap::testing {
namespace {

using ::testing::ElementsAre;

constexpr Duration us(std::int64_t count) { return Duration{1000 * count}; }

Model with_tasks(const std::string& tasks) {
  return parse_model("time_unit: ms\ncores: [{type: big}, {type: little}]\ntasks:\n" + tasks);
}

TEST(ModelReader, ReadsEveryFeature) {
  const Model model = load_model(example_path("rover.yaml"));
  EXPECT_THAT(model.platform.cores,
              ElementsAre(Core{"big_0", 0, 2}, Core{"big_1", 0, 3}, Core{"housekeeping", 1, 0}));
  EXPECT_EQ(model.platform.accelerators[1], (Accelerator{"NPU", Policy::fixed_priority}));
  EXPECT_EQ(model.tasks[0],
            (Task{"control", us(5000), us(4000), us(0), us(50), {{"", {us(1300), us(1958)}}}}));
  EXPECT_THAT(model.tasks[1].cores, ElementsAre(1, 2));
  EXPECT_EQ(model.tasks[2].jitter, us(100));
  EXPECT_EQ(model.tasks[3].segments[1],
            (Segment{"detect",
                     {us(27000), {}},
                     {{0, us(7900), {us(3100), {}}, {us(3500), {}}},
                      {1, us(11000), {us(900), us(900)}, {us(400), us(400)}}}}));
  EXPECT_THAT(model.tasks[4].cores, ElementsAre(0, 1));
  EXPECT_EQ(model.tasks[6].segments[0].offloads[0].wait, Wait::spin);
  EXPECT_EQ(model.chains[0], (Chain{"steer", {3, 5, 0}, us(70000)}));
  EXPECT_EQ(model.constraints[1], (Constraint{Constraint::Kind::together, {2, 0}}));
}

TEST(ModelReader, NumbersCoresAroundTheStatedCpus) {
  const Model model = parse_model(
      "cores: [{type: a, count: 2}, {type: b, cpus: [1]}, {type: a}]\ntasks: [{name: t, period: "
      "1s, wcet: 0}]");
  EXPECT_THAT(model.platform.cores, ElementsAre(Core{"a_0", 0, 0}, Core{"a_1", 0, 2},
                                                Core{"b_0", 1, 1}, Core{"a_2", 0, 3}));
}

TEST(ModelReader, RoundsToTheSafeSide) {
  const Model model = with_tasks(
      "- {name: t, period: 9.5ns, deadline: 8.5ns, wcet: 1.5ns, jitter: .5ns, blocking: 2.5ns}\n"
      "chains: [{name: c, tasks: [t, t], max_latency: 20.5ns}]");
  EXPECT_EQ(model.tasks[0], (Task{"t",
                                  Duration{9},
                                  Duration{8},
                                  Duration{1},
                                  Duration{3},
                                  {{"", {Duration{2}, Duration{2}}}}}));
  EXPECT_EQ(model.chains[0].max_latency, Duration{20});
}

TEST(ModelReader, OtherSpellingsGiveTheSameModel) {
  const Model clean = parse_model(
      "time_unit: ms\ncores: [{type: c}]\naccelerators: [{name: G, policy: round-robin}]\n"
      "tasks: [{name: 😀, period: 200, wcet: 0.25}]");
  for (const char* text : {
           "\ufeff---\r\nTime-Unit: MS\r\n\t\r\nCORES:\r\n  - Type: c\t\r\n\t# "
           "note\r\nAccelerators:\r\n"
           "  - {NAME: G, Policy: Round_Robin}\r\nTasks:\r\n  - {name: 😀, PERIOD: 2e2, Wcet: 250 "
           "µs}\r\nchains:\r\n---\r\n",
           "\t{\n\t\"cores\":[{\"type\":\"c\"}],\"accelerators\":[{\"name\":\"G\",\"policy\":"
           "\"round-robin\"}],\n"
           "\t\"tasks\":[{\"name\":\"\\ud83d\\uDE00\",\"period\":\"0.2s\",\"deadline\":null,"
           "\"wcet\":{\"c\":\"250us\"}}]}\n\t",
       }) {
    EXPECT_EQ(parse_model(text), clean) << text;
  }
}

TEST(ModelReader, NamesAreAlwaysText) {
  for (const std::string name : {"007", "no", "1e3", "null", "制御"}) {
    EXPECT_EQ(with_tasks("- {period: 1, wcet: 1, name: " + name + "}").tasks[0].name, name);
  }
  EXPECT_EQ(
      parse_model(
          R"({"cores": [{"type": "\\ud83d\\ude00"}], "tasks": [{"name": "t", "period": "1s", "wcet": 0}]})")
          .platform.core_types[0],
      R"(\ud83d\ude00)");
}

TEST(ModelReader, MatchesNamesUnderNfcAndKeepsTheirSpelling) {
  const Model model =
      with_tasks("- {name: e\u0301, period: 1, wcet: 1}\nchains: [{name: c, tasks: [\u00e9]}]");
  EXPECT_EQ(model.tasks[0].name, "e\u0301");
  EXPECT_THAT(model.chains[0].tasks, ElementsAre(0));
}

TEST(ModelReader, OwnKeysOverrideMergedOnesAndEarlierMergesLaterOnes) {
  EXPECT_EQ(with_tasks("- &a {name: a, period: 5, wcet: &w {big: 1, little: 2}}\n"
                       "- &b {<<: *a, Name: b, period: 7, wcet: {<<: *w, big: 3}}\n"
                       "- {<<: [*b, *a], name: c, wcet: *w}"),
            with_tasks("- {name: a, period: 5, wcet: {big: 1, little: 2}}\n"
                       "- {name: b, period: 7, wcet: {big: 3, little: 2}}\n"
                       "- {name: c, period: 7, wcet: {big: 1, little: 2}}"));
}

TEST(ModelReader, ReadsTheBenchmarks) {
  SKIP_WITHOUT_SHARED("benchmarks");
  const Model model = load_model(shared_path("benchmarks/n1000-a.yaml"));
  EXPECT_EQ(model.tasks.size(), 1000);
  EXPECT_EQ(model.platform.cores.size(), 64);
  EXPECT_THAT(model.chains.back().tasks, ElementsAre(910, 480, 552, 259, 726));
}

}  // namespace
}  // namespace taktmap::testing
