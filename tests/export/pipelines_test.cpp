// Settings for models with triggers and executors.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <tuple>

#include "support/errors.hpp"
#include "support/program.hpp"
#include "support/scratch.hpp"
#include "support/system.hpp"
#include "taktmap/formats/files.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/output/deploy/overtaking.hpp"
#include "taktmap/output/export/export.hpp"

namespace taktmap::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::Field;
using ::testing::FieldsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

class Triggered : public ::testing::Test {
 protected:
  enum : TaskId { lidar, camera, filter, fuse, log };

  [[nodiscard]] Exported to(std::string_view format, const ExportOptions& options = {}) const {
    return export_as(format, input, deployment, options);
  }
  Exported with_ids(const std::string& node) {
    return to("ros2", {.ids = scratch.write(
                           "ids", "lidar: /l@Timer(20000000)\nlog: /o@Subscription(/f)\n" + node)});
  }
  [[nodiscard]] nlohmann::ordered_json rt_app_threads() const {
    return nlohmann::ordered_json::parse(to("rt-app").files[0].content)["tasks"];
  }

  Imported input{parse_model(R"(
time_unit: ms
cores: [{type: c, cpus: [1, 2]}]
tasks:
  - {name: lidar, period: 20, wcet: 1, bcet: 0.5}
  - {name: camera, period: 40, wcet: 1}
  - {name: filter, after: lidar, wcet: 2}
  - {name: fuse, after: [filter, camera], join: all, wcet: 1}
  - {name: log, after: fuse, every: 2, wcet: 3}
executors: [{name: node, tasks: [camera, filter, fuse]}]
chains: [{name: see, tasks: [lidar, filter], max_data_age: 500}])")};
  Deployment deployment{
      {0, 300, {{}}}, {1, 200, {{}}}, {1, 200, {{}}}, {1, 200, {{}}}, {0, 100, {{}}}};
  Scratch scratch;
};

TEST_F(Triggered, AnExecutorIsOneThread) {
  const Exported services = to("systemd");
  EXPECT_TRUE(services.guaranteed);
  EXPECT_THAT(services.files, ElementsAre(Field(&File::name, HasSubstr("lidar.service")),
                                          Field(&File::name, HasSubstr("node.service")),
                                          Field(&File::name, HasSubstr("log.service"))));
  EXPECT_THAT(to("ros2").files[0].content,
              HasSubstr("  # Executor 'node' on 'c_1': one thread, with queues of depth 1 and no "
                        "other callbacks.\n"
                        "  #   Callback 'camera', every 40 ms.\n"
                        "  #   Callback 'filter', after 'lidar'.\n"
                        "  #   Callback 'fuse', after 'filter' and 'camera'.\n"
                        "  - id: \"node\" # replace with the id from prerun_node's template\n"
                        "    affinity: [2]\n    policy: SCHED_FIFO\n    priority: 2\n"
                        "  # Task 'log' on 'c_0', after 'fuse', 1 time in 2.\n"));
}

TEST_F(Triggered, MergedPrioritiesKeepAnExecutorWhole) {
  // Only one of the callbacks must be above log.
  input.model.constraints = {{Constraint::Kind::above, {fuse, log}}};
  EXPECT_THAT(deploy::fifo_priorities(input.model, deployment, {1, 2}), ElementsAre(2, 2, 2, 2, 1));
}

TEST_F(Triggered, TheNeedsSayWhatTheCodeMustDo) {
  const std::vector<std::string> needs = to("systemd").needs;
  for (const char* words :
       {"as its last action", "the middleware's delay", "KEEP_LAST(1)", "parameter services",
        "bcet ('lidar')", "of its own ('log')", "time stamps", "each n-th"}) {
    EXPECT_THAT(needs, Contains(HasSubstr(words)));
  }
}

TEST_F(Triggered, AnExecutorsIdIsHeldAgainstItsCallbacks) {
  const std::string id = "/n@Subscription(/a)@Subscription(/b)@Subscription(/c)@Timer(40000000)";
  EXPECT_THAT(with_ids("node: " + id + "@Waitable").warnings, IsEmpty());
  EXPECT_THAT(with_ids("fuse: " + id).warnings, IsEmpty());
  EXPECT_THAT(with_ids("node: " + id + "@Service(/get_parameters)").warnings,
              ElementsAre(HasSubstr("'node' has more callbacks than the model")));
  // That is the period of filter, which has no timer.
  EXPECT_THAT(with_ids("node: /n@Timer(20000000)").warnings,
              ElementsAre(HasSubstr("'node' (no such timer")));
  EXPECT_THAT(error_of([&] { with_ids("node: /a@b\nfuse: /c@d"); }),
              HasSubstr("'node' is one thread"));
}

TEST_F(Triggered, AJoinOfAnyNeedsAnExecutorUnderRos) {
  const auto warned = Contains(HasSubstr("order of their messages"));
  input.model.tasks[fuse].join = Join::any;
  input.model.tasks[fuse].period = Duration(20'000'000);
  input.model.tasks[log].period = Duration(40'000'000);
  EXPECT_THAT(to("ros2").warnings, Not(warned));
  input.model.executors.clear();
  EXPECT_THAT(to("ros2").warnings, warned);
  EXPECT_EQ(rt_app_threads()["filter"]["resume2"], rt_app_threads()["camera"]["resume1"]);
}

TEST_F(Triggered, RtAppResumesWhatATaskTriggers) {
  const auto threads = rt_app_threads();
  EXPECT_EQ(threads["lidar"]["resume1"], threads["filter"]["suspend0"]);
  EXPECT_EQ(threads["camera"]["resume1"], threads["fuse"]["suspend0"]);
  EXPECT_EQ(
      threads["log"].dump(),
      R"({"policy":"SCHED_FIFO","priority":1,"cpus":[1],"suspend0":"trigger4","suspend1":"trigger4","run2":3000})");
  EXPECT_THAT(to("rt-app").warnings,
              ElementsAre(HasSubstr("a trigger is lost"), EndsWith("'fuse' for 'camera'"),
                          HasSubstr("no executors")));
}

TEST_F(Triggered, UnderRtAppATimerStandsInForAnInterrupt) {
  input.model.tasks[lidar].interrupt = true;
  EXPECT_EQ(rt_app_threads()["filter"]["timer"]["period"], 20'000);
  EXPECT_THAT(to("rt-app").warnings, Contains(EndsWith("the triggers of 'filter'")));
}

TEST_F(Triggered, TheRealRtAppRunsEveryStage) {
  SKIP_WITHOUT_PROGRAM("rt-app");
  auto file = nlohmann::ordered_json::parse(
      to("rt-app", {.calibration = deploy::parse_calibration("1000")}).files[0].content);
  file["global"]["duration"] = 60;
  // The wake-ups are under test here, and need no privileges.
  for (auto& thread : file["tasks"]) {
    for (const char* key : {"policy", "priority", "cpus"}) thread.erase(key);
  }
  scratch.write("run.json", file.dump());
  const Outcome outcome = shell("cd '" + scratch.path("") + R"sh(' || exit
      rt-app run.json & app=$!
      until grep -qE '^voluntary_ctxt_switches:.[0-9]{2,}$' \
            "$(dirname "$(grep -lx log /proc/$app/task/*/comm)")/status" 2>/dev/null; do
        kill -0 $app || exit
        sleep 0.1
      done
      kill $app
      wait $app)sh");
  ASSERT_EQ(outcome.status, 0) << outcome.out;
  EXPECT_THAT(outcome.out, Not(HasSubstr("<error>")));
  // Two lines are its heading.
  EXPECT_GT(std::ranges::count(read_file(scratch.path("taktmap-log-4.log")), '\n'), 2);
}

TEST_F(Triggered, CsvGainsSourcesExecutorsAndLimits) {
  EXPECT_THAT(to("csv").files[0].content,
              AllOf(HasSubstr("guaranteed,after,executor,max_reaction_time_ns,reaction_time_ns,"),
                    HasSubstr(",yes,filter and camera,node,,,,,,,,\n"), HasSubstr(",500000000,")));
}

TEST_F(Triggered, ASectionIsAdvisedOnlyWithItsCondition) {
  input.model.tasks[log].preemption = Preemptibility::none;
  const Exported exported = to("systemd");
  const auto condition = AllOf(HasSubstr("section"),
                               HasSubstr("spin or inheritance lock, or spins for an accelerator"));
  EXPECT_THAT(exported.warnings, Contains(condition));
  EXPECT_THAT(exported.needs, Contains(condition));
}

TEST_F(Triggered, BlockingIsNotOfferedForTheRestOfAPublisher) {
  EXPECT_THAT(to("ros2").needs,
              Contains(AllOf(HasSubstr("publishes once"), HasSubstr("strictly below"),
                             Not(HasSubstr("blocking")))));
}

TEST_F(Triggered, AStageThatCanPreemptAnEarlierOneIsNamedUnderTight) {
  const auto warned = Contains(AllOf(HasSubstr(": 'log' is not below 'lidar'. "),
                                     HasSubstr("'above'"), HasSubstr("--analysis jitter")));
  const auto silent = Not(Contains(HasSubstr("is not below")));
  for (const char* format : {"ros2", "systemd", "rt-app"}) {
    deployment[log].priority = 100;
    EXPECT_THAT(to(format).warnings, silent);
    deployment[log].priority = 400;
    EXPECT_THAT(to(format).warnings, warned);
    EXPECT_THAT(to(format, {.analysis = Analysis::jitter}).warnings, silent);
  }
}

TEST_F(Triggered, OnlyAnotherThreadOfTheCoreOvertakes) {
  EXPECT_THAT(deploy::overtakings(input.model, deployment), IsEmpty());
  // Of the stages before fuse, its own executor's hide lidar, which is as low.
  deployment[lidar] = deployment[fuse];
  EXPECT_THAT(deploy::overtakings(input.model, deployment),
              ElementsAre(FieldsAre(lidar, filter), FieldsAre(lidar, fuse)));
}

TEST(Ros2Export, ALoneSubscriptionGetsItsDepth) {
  const auto file = [](const std::string& keys) {
    const Imported input{parse_model(R"({time_unit: ms, cores: [{type: c, cpus: [1, 2]}], tasks: [
        {name: a, period: 10, wcet: 0}, {name: hog, period: 100, wcet: 25},
        {name: b, after: a, deadline: 100, wcet: 1, )" +
                                     keys + "}]}")};
    const Deployment deployment{{0, 3, {{}}}, {1, 2, {{}}}, {1, 1, {{}}}};
    return export_as("ros2", input, deployment).files[0].content;
  };
  // It can take 26 ms, in which three messages come.
  EXPECT_THAT(file(""), HasSubstr("after 'a'.\n  #   Its late jobs queue, and are not skipped.\n"
                                  "  #   It needs a queue of depth 3 or more.\n"));
  EXPECT_THAT(file("every: 2"), HasSubstr("depth 5 or more"));
}

TEST_F(Triggered, AnExecutorWithTheNameOfAnotherThreadMustBeRenamed) {
  input.model.executors[0].name = "log";
  for (const char* format : {"ros2", "systemd"}) {
    EXPECT_THAT(error_of([&] { std::ignore = to(format); }),
                AllOf(HasSubstr("executor 'log' has the name of a task"), HasSubstr("rename")));
  }
}

}  // namespace
}  // namespace taktmap::testing
