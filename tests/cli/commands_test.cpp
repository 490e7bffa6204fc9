#include <gmock/gmock.h>

#include "support/paths.hpp"
#include "support/program.hpp"
#include "taktmap/formats/files.hpp"

namespace taktmap::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;
using Words = std::vector<std::string>;

const std::string waters = example_path("waters2019.yaml");
const std::string paper = example_path("waters2019-paper.yaml");

TEST(Usage, EveryCommandHasHelpWithExamples) {
  for (const std::string command : {"check", "optimize", "analyze", "import", "generate"}) {
    const Outcome help = run({command, "--help"});
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.out, HasSubstr("Examples:\n  taktmap " + command));
    EXPECT_THAT(run({"--help"}).out, HasSubstr("\n  " + command));
    EXPECT_EQ(run({"help", command}).out, help.out);
  }
  EXPECT_THAT(run({"--version"}).out,
              ::testing::MatchesRegex("taktmap [0-9]+\\.[0-9]+\\.[0-9]+\n"));
}

TEST(Usage, MistakesExitWithTwoAndPrintNoResult) {
  const std::vector<std::pair<Words, std::string>> cases{
      {{}, "a command is needed"},
      {{"optimise", waters}, "did you mean 'optimize'?"},
      {{"--json", "check", waters}, "a command must come before '--json'"},
      {{"optimize", waters, "best.json"}, "a file to write follows -o"},
      {{"analyze", waters, paper, "--time-limit=5"},
       "'taktmap analyze' has no option --time-limit"},
      {{"check"}, "MODEL is required"},
      {{"check", waters, "extra"}, "unexpected argument 'extra'"},
      {{"check", waters, "--jsn"}, "did you mean '--json'?"},
      {{"check", "no-such.yaml", "--json"}, "no-such.yaml: cannot read"},
      {{"check", waters, "--wcet-scale", "0"}, "--wcet-scale: the factor must be above 0"},
      {{"check", waters, "--wcet-scale", "0,8"}, "decimal comma"},
      {{"check", waters, "--wcet-scale", "1e15"}, "after --wcet-scale"},
      {{"analyze", paper, waters}, "waters2019-paper.yaml: this is a deployment, and"},
      {{"analyze", waters}, "DEPLOYMENT is required"},
      {{"analyze", waters, paper, "extra"}, "unexpected argument 'extra'"},
      {{"check", waters, "--policy", "round-robin", "--policy=no-contention"},
       "--policy takes one value, and is given 2 times"},
      {{"check", waters, "--count-label"}, "did you mean '--count-labels'?"},
      {{"optimize", waters, "--start"}, "--start needs a deployment"},
      {{"analyze", waters, paper, "--analysis", "jiter"}, "did you mean 'jitter'?"},
      {{"optimize", waters, "--gap", "5"}, "write 0.05 or 5%"},
      {{"optimize", waters, "--time-limit", "-1"}, "is negative"},
      {{"optimize", waters, "--threads", "1.5"}, "not a whole number"},
      {{"optimize", waters, "--engine", "magic"}, "unknown engine"},
      {{"optimize", example_path("rover.yaml"), "--analysis", "checkpoint"}, "does not cover"},
      {{"generate"}, "--tasks is required"},
      {{"generate", "--tasks", "0"}, "must be from 1 to 50000"}};
  for (const auto& [words, message] : cases) {
    const Outcome outcome = run(words);
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(Analyze, ExitsWithItsVerdict) {
  const Outcome met = run({"analyze", waters, paper, "--analysis", "Checkpoint"});
  EXPECT_EQ(met.status, 0);
  EXPECT_THAT(met.out, HasSubstr("max-latency 761.584 ms (checkpoint analysis)"));
  const Outcome missed = run({"analyze", waters, paper, "--wcet-scale", "1.1", "--json"});
  EXPECT_EQ(missed.status, 1);
  EXPECT_THAT(missed.out, StartsWith("{\n  \"format\": 1,\n  \"status\": \"unschedulable\""));
}

TEST(Analyze, SaysThatTheModelWasChanged) {
  std::vector<std::string> words{"analyze", waters,     paper,          "--wcet-scale",
                                 "0.5",     "--policy", "no-contention"};
  EXPECT_THAT(run(words).out, HasSubstr("as if no-contention, costs scaled by 0.5"));
  words.emplace_back("--json");
  EXPECT_THAT(run(words).out, HasSubstr("\"policy\": \"no-contention\",\n  \"wcet_scale\": 0.5"));
}

TEST(Check, AppliesTheOverridesAndOnlyWarns) {
  const Outcome outcome =
      run({"check", waters, "--policy", "no-contention", "--wcet-scale", "1.3"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("no-contention accelerator"));
  EXPECT_THAT(outcome.out, HasSubstr("warning: task 'Planner' needs 16.1681 ms"));
}

TEST(Generate, WritesAModelThatChecks) {
  const Scratch scratch;
  const std::string path = scratch.path("model.yaml");
  EXPECT_EQ(run({"generate", "--tasks", "30", "--seed", "4", "--cores", "5", "-o", path}).status,
            0);
  EXPECT_EQ(run({"generate", "--tasks", "30", "--seed", "4", "--cores", "5"}).out, read_file(path));
  EXPECT_THAT(run({"check", path}).out, StartsWith("synthetic, seed 4: 30 tasks, 5 cores"));
}

TEST(Output, NeverReplacesAnInput) {
  Scratch scratch;
  const std::string model = scratch.write("model", read_file(waters));
  const std::string start = scratch.write("start", read_file(paper));
  std::filesystem::create_symlink("model", scratch.path("soft"));
  std::filesystem::create_hard_link(start, scratch.path("hard"));
  for (const char* name : {"model", "./start", "soft", "hard"}) {
    for (const Words& words :
         {Words{"analyze", model, start, "-o", scratch.path(name)},
          Words{"optimize", model, "--start", start, "-o", scratch.path(name)}}) {
      EXPECT_THAT(run(words).err, HasSubstr("-o would overwrite the input"));
    }
  }
  EXPECT_EQ(read_file(model), read_file(waters));
  EXPECT_EQ(read_file(start), read_file(paper));
}

TEST(Output, WarnsOfANameThatDoesNotSuitJson) {
  const Scratch scratch;
  EXPECT_THAT(run({"analyze", waters, paper, "-o", scratch.path("r.html")}).err,
              HasSubstr("gets JSON; 'taktmap report' makes"));
  EXPECT_EQ(run({"analyze", waters, paper, "-o", scratch.path("r.json")}).err, "");
}

TEST(Output, AFullDiskIsAnErrorAndCostsOnlyThatStream) {
  const Outcome to_file = run({"analyze", waters, paper, "-o", "/dev/full"});
  EXPECT_EQ(to_file.status, 2);
  EXPECT_THAT(to_file.out, HasSubstr("761.584 ms"));

  const Scratch scratch;
  EXPECT_EQ(Program({"analyze", waters, paper, "-o", scratch.path("r")}, "/dev/full").wait().status,
            2);
  EXPECT_EQ(read_file(scratch.path("r")), run({"analyze", waters, paper, "-o", "-"}).out);
}

TEST(Output, HasColourOnATerminalOnly) {
  const auto coloured = HasSubstr("\x1b[");
  EXPECT_THAT(run_on_terminal({"check", waters}, {"TERM=xterm"}), coloured);
  EXPECT_THAT(run_on_terminal({"check", waters}, {"TERM=xterm", "NO_COLOR=1"}), Not(coloured));
  EXPECT_THAT(run_on_terminal({"check", waters, "--json"}, {"TERM=xterm"}), Not(coloured));
  EXPECT_THAT(run({"check", waters}).out, Not(coloured));
}

}  // namespace
}  // namespace taktmap::testing
