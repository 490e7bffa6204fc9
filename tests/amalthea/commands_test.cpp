#include "amalthea/sketch.hpp"
#include "support/paths.hpp"
#include "support/program.hpp"
#include "taktmap/formats/files.hpp"
#include "taktmap/formats/import.hpp"
#include "taktmap/formats/model_reader.hpp"

namespace taktmap::testing {
namespace {

using ::testing::StartsWith;

const std::string shuttle = example_path("amalthea/shuttle.amxmi");

TEST(AmaltheaCommands, HoldAnAgeLimitUnderEveryAnalysisAndEngine) {
  const std::string model = source_path("tests/amalthea/models/age-limit.amxmi");
  EXPECT_EQ(run({"analyze", model}).status, 0);
  EXPECT_EQ(run({"optimize", model, "--analysis", "checkpoint"}).status, 0);
  EXPECT_EQ(run({"export", model, "--to", "lp"}).status, 0);
}

TEST(AmaltheaCommands, LeadFromTodaysMappingToABetterOne) {
  const Scratch scratch;
  const std::string best = scratch.path("best.json");
  const std::string improved = scratch.path("improved.amxmi");
  // Perception takes 38.5 ms, Planner 20 + 9.5 and Brake 5 + 1.
  const Outcome today = run({"analyze", shuttle, "--analysis", "jitter", "--json"});
  EXPECT_EQ(today.status, 1);
  EXPECT_THAT(today.out, StartsWith("{"));
  EXPECT_THAT(today.out, HasSubstr("\"latency_ns\":74000000"));
  EXPECT_THAT(today.err, HasSubstr("left out: the time of label accesses"));

  EXPECT_EQ(run({"optimize", shuttle, "--start", "-o", best}).status, 0);
  EXPECT_THAT(read_file(best), Not(HasSubstr("\"start\": null")));
  EXPECT_EQ(run({"export", shuttle, best, "--to", "amalthea", "-o", improved}).status, 0);
  const Outcome expected = run({"analyze", shuttle, best});
  EXPECT_EQ(expected.status, 0);
  EXPECT_EQ(run({"analyze", improved}).out, expected.out);
  EXPECT_EQ(run({"analyze", shuttle, improved}).out, expected.out);

  const std::string yaml = scratch.path("model.yaml");
  EXPECT_THAT(run({"import", shuttle, "-o", yaml}).out,
              HasSubstr("Left out\n  - the time of label"));
  EXPECT_EQ(load_model(yaml), import_model({shuttle}).model);
  EXPECT_EQ(run({"analyze", yaml, improved}).out, expected.out);
  EXPECT_EQ(run({"optimize", yaml, "--start", shuttle}).status, 0);
  EXPECT_THAT(run({"check", yaml, "--count-labels"}).err,
              HasSubstr("--count-labels would do nothing"));
}

TEST(AmaltheaCommands, TakeAModelInSeveralFiles) {
  Scratch scratch;
  const Sketch sketch = Sketch().task("t", 10).allocate("t", "c0", 1);
  const std::string hardware = scratch.write("hw.amxmi", sketch.document(Sketch::hardware()));
  const std::string rest =
      scratch.write("rest.amxmi", replaced(sketch.text(), Sketch::hardware(), ""));
  const std::string moved =
      scratch.write("moved.yaml", "tasks: [{name: t, core: c2, priority: 1}]");
  EXPECT_EQ(run({"check", hardware, rest}).status, 0);
  EXPECT_EQ(run({"sweep", hardware, rest, "--clock", "fast=2GHz"}).status, 0);
  EXPECT_THAT(run({"analyze", hardware, rest, "--json"}).out, HasSubstr("\"core\":\"c0\""));
  EXPECT_THAT(run({"analyze", rest, hardware, moved, "--json"}).out, HasSubstr("\"core\":\"c2\""));
  EXPECT_THAT(run({"check", hardware, rest, "-o", rest}).err, HasSubstr("would overwrite"));
  EXPECT_THAT(run({"import", scratch.path(""), "-o", rest}).err, HasSubstr("would overwrite"));
  EXPECT_THAT(run({"check", hardware, moved}).err, HasSubstr("unexpected argument"));
}

TEST(AmaltheaCommands, CheckListsTasksEvenIfTheRunWouldStop) {
  Scratch scratch;
  const std::string file = scratch.write(
      "m.amxmi",
      Sketch().task("good", 10).process("tasks", "odd", "CustomStimulus", "", ticks(7)).text());
  const Outcome checked = run({"check", file, "--json"});
  EXPECT_EQ(checked.status, 2);
  EXPECT_THAT(checked.out, HasSubstr(R"({"name":"good","period_ns":10000000)"));
  EXPECT_THAT(
      checked.out,
      HasSubstr(R"({"name":"odd","period_ns":null,"deadline_ns":null,"cpu_wcet_ns":{"fast":7,)"));
  EXPECT_THAT(run({"check", file}).out,
              HasSubstr("What rules out a guarantee\n  - task 'odd': no period"));
  const Outcome refused = run({"optimize", file});
  EXPECT_EQ(std::pair(refused.status, refused.out), std::pair(2, std::string()));
  EXPECT_EQ(run({"optimize", file, "--period", "odd=5ms"}).status, 0);
  EXPECT_THAT(run({"analyze", file, "--omit", "o*"}).err,
              HasSubstr("own mapping will not do: it allocates no task"));
}

TEST(ImportCommand, TakesATableWithItsPlatform) {
  Scratch scratch;
  const std::string table = scratch.write("t.csv", "task,period (ms),wcet (ms)\na,10,1\n");
  const std::string platform = scratch.write("p.yaml", "cores: [{type: big, count: 2}]");
  const Outcome imported = run({"import", platform, table});
  EXPECT_EQ(parse_model(imported.out).platform.cores.size(), 2);
  EXPECT_EQ(run({"import", table, "--cores", "big=2"}).out, imported.out);
  EXPECT_EQ(run({"optimize", table, platform}).status, 0);
  EXPECT_THAT(run({"sweep", "--help"}).out, HasSubstr("Reading a task table:\n  --platform"));
}

}  // namespace
}  // namespace taktmap::testing
