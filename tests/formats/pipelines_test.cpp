#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/errors.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/formats/model_writer.hpp"
#include "taktmap/model/limits.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::StartsWith;

constexpr Duration millis(std::int64_t count) { return Duration(count * 1'000'000); }

const std::string every_pipeline_key = R"(time_unit: ms
cores: [{type: cpu, count: 2}]
tasks:
  - {name: log, after: fuse, every: 10, wcet: 3}
  - {name: lidar, period: 100, wcet: 2, bcet: 1}
  - {name: camera, period: 30, wcet: 2}
  - {name: filter, after: lidar, wcet: 8, deadline: 20, jitter: 1}
  - {name: fuse, after: [filter, camera], join: all, wcet: 5}
  - {name: "show, all", after: [lidar, camera], join: any, every: 2, wcet: 1}
  - {name: save, after: "show, all", wcet: 1}
executors:
  - {name: perception, tasks: [filter, fuse], description: One node}
chains:
  - name: stop
    tasks: [lidar, filter, fuse]
    max_latency: 1
    max_reaction_time: 2
    max_reduced_reaction_time: 3
    max_data_age: 4
    max_reduced_data_age: 5
)";

TEST(PipelineKeys, AreRead) {
  const Model model = parse_model(every_pipeline_key);
  EXPECT_THAT(model.tasks[0].after, ElementsAre(4));
  EXPECT_EQ(model.tasks[0].every, 10);
  EXPECT_EQ(model.tasks[1].bcet, millis(1));
  EXPECT_THAT(model.tasks[4].after, ElementsAre(3, 2));
  EXPECT_EQ(model.tasks[4].join, Join::all);
  EXPECT_EQ(model.tasks[5].join, Join::any);
  EXPECT_THAT(model.executors, ElementsAre(Executor{"perception", {3, 4}, "One node"}));
  EXPECT_THAT(model.chains, ElementsAre(Chain{.name = "stop",
                                              .tasks = {1, 3, 4},
                                              .max_latency = millis(1),
                                              .max_reaction_time = millis(2),
                                              .max_reduced_reaction_time = millis(3),
                                              .max_data_age = millis(4),
                                              .max_reduced_data_age = millis(5)}));
}

TEST(PipelineKeys, DerivePeriodsWhichAreTheDefaultDeadlines) {
  std::vector<std::int64_t> periods;
  std::vector<std::int64_t> deadlines;
  for (const Task& task : parse_model(every_pipeline_key).tasks) {
    periods.push_back(task.period.ns() / 1'000'000);
    deadlines.push_back(task.deadline.ns() / 1'000'000);
  }
  EXPECT_THAT(periods, ElementsAre(1000, 100, 30, 100, 100, 60, 60));
  EXPECT_THAT(deadlines, ElementsAre(1000, 100, 30, 20, 100, 60, 60));
}

TEST(PipelineKeys, AreWrittenAndReadAgain) {
  const Model model = parse_model(every_pipeline_key);
  EXPECT_EQ(parse_model(model_yaml(model)), model);
}

/// What follows is on line 6.
const std::string two_timers = R"(time_unit: ms
cores: [{type: cpu, count: 2}]
tasks:
- {name: a, period: 10, wcet: 1}
- {name: b, period: 20, wcet: 1}
)";

std::string pipeline_error(const std::string& more) {
  return error_of([&] { parse_model(two_timers + more, "m"); });
}

/// The text on line 6 has a '^' before the place of the fault.
void expect_fault(std::string text, const std::string& cause) {
  const std::size_t at = text.find('^');
  const std::string_view before = std::string_view(text).substr(0, at);
  const std::string place =
      fmt::format("m:{}:{}: ", 6 + std::ranges::count(before, '\n'), at - before.rfind('\n'));
  EXPECT_THAT(pipeline_error(text.erase(at, 1)),
              ::testing::AllOf(StartsWith(place), HasSubstr(cause)));
}

TEST(PipelineErrors, InATask) {
  for (const auto& [keys, cause] : {
           std::pair("after: ^x", "unknown task 'x'"),
           {"after: ^[]", "after names no task"},
           {"after: a, period: ^10", "both 'period' and 'after'"},
           {"after: [a, ^a], join: any", "'a' is given twice"},
           {"after: ^[a, b]", "needs 'join: any'"},
           {"after: [a, b], join: ^both", "'both'"},
           {"period: 5, join: ^any", "join needs 'after'"},
           {"period: 5, every: ^2", "every needs 'after'"},
           {"after: a, every: ^0", "every"},
           {"after: a, every: ^1.5", "every"},
           {"after: a, every: ^1000000001", "every"},
           {"after: a, deadline: ^0", "the deadline is zero"},
           {"after: a, bcet: ^2.001", "it takes at most 2 ms"},
           {"after: a, bcet: ^-1", "negative"},
           {"after: ^c", "it is after itself"},
       }) {
    expect_fault(fmt::format("- {{name: c, wcet: 2, {}}}", keys), cause);
  }
}

TEST(PipelineErrors, NameACycleInItsOrder) {
  expect_fault(
      "- {name: behind, after: d, wcet: 1}\n"
      "- {name: c, after: [a, e], join: any, wcet: 1}\n"
      "- {name: d, after: ^c, wcet: 1}\n"
      "- {name: e, after: d, wcet: 1}",
      "'d', 'e' and 'c' trigger each other in a cycle");
}

TEST(PipelineErrors, InExecutorsAndChains) {
  expect_fault("executors: [{name: e, tasks: ^[]}]", "it has no tasks");
  expect_fault("executors: [{name: e, tasks: [a, ^x]}]", "unknown task 'x'");
  expect_fault("executors: [{name: e, tasks: [a], threads: ^2}]", "one thread");
  expect_fault("executors: [{name: e, tasks: [a]}, {name: ^e, tasks: [b]}]", "'e'");
  expect_fault("executors: [{name: e, tasks: [a]}, {name: f, tasks: [b, ^a]}]",
               "task 'a' is already in executor 'e'");
  expect_fault(
      "- {name: i, period: 5, wcet: 1, interrupt: true}\nexecutors: [{name: e, tasks: [^i]}]",
      "'i' is an interrupt");
  expect_fault("executors: [{name: e, tasks: [a, b]}]\nconstraints: [{above: [a, ^b]}]",
               "are in one executor");
  expect_fault(
      "executors: [{name: e, tasks: [b]}]\nchains: [{name: l, tasks: [a, b], communication: ^let}]",
      "'b' is in an executor");
  expect_fault(
      "- {name: c, after: a, wcet: 1}\nchains: [{name: l, tasks: [a, c], communication: ^let}]",
      "'c' has 'after'");
  for (const auto& [metric, key] : limit_keywords) {
    expect_fault(fmt::format("chains: [{{name: l, tasks: [a], {}: ^-1}}]", key), "negative");
  }
}

TEST(PipelineErrors, BeyondTheLimits) {
  expect_fault(
      "- {name: c, after: a, every: 1000000000, wcet: 1}\n- {name: d, after: c, every: ^1000, "
      "wcet: 1}",
      "its derived period is above the limit");
  expect_fault(
      "- {name: c, after: a, every: 1000000000, wcet: 1}\n- {name: d, after: ^c, every: 60, wcet: "
      "1}",
      "add up to more than 36 years");

  std::string line = "- {name: s0, after: a, wcet: 0}\n";
  for (std::size_t i = 1; i < limits::tasks_per_pipeline - 1; ++i) {
    line += fmt::format("- {{name: s{}, after: s{}, wcet: 0}}\n", i, i - 1);
  }
  EXPECT_EQ(pipeline_error(line), "no error");
  expect_fault(line + "- {name: last, after: ^a, wcet: 0}",
               "the limit is 1000 tasks in one pipeline");

  // Each layer doubles the ways, so there are 2^100 in the end.
  std::string layers = "- {name: l0, after: a, wcet: 0}\n- {name: r0, after: a, wcet: 0}\n";
  for (int i = 1; i <= 100; ++i) {
    for (const char side : {'l', 'r'}) {
      layers += fmt::format("- {{name: {0}{1}, after: {2}[l{3}, r{3}], join: any, wcet: 0}}\n",
                            side, i, i == 10 && side == 'l' ? "^" : "", i - 1);
    }
  }
  expect_fault(layers, "timers reach it in 1024 ways");
}

TEST(PipelineErrors, InAModelThatIsBuiltInCode) {
  const Model sound = parse_model(two_timers + "- {name: c, after: a, wcet: 1}");
  const auto error = [&](const auto& change) {
    Model model = sound;
    change(model);
    return error_of([&] { validate(model); });
  };
  EXPECT_THAT(error([](Model& m) { m.tasks[2].after = {3}; }),
              HasSubstr("a source does not exist"));
  EXPECT_THAT(error([](Model& m) { m.tasks[2].every = 0; }), HasSubstr("every must be from 1"));
  EXPECT_THAT(error([](Model& m) { m.tasks[2].after = {1}; }), HasSubstr("the derived one, 20 ms"));
  EXPECT_THAT(error([](Model& m) { m.executors = {{"e", {3}}}; }), HasSubstr("does not exist"));
  EXPECT_EQ(error([](Model& m) {
              m.tasks[2].after = {1};
              derive_periods(m);
            }),
            "no error");
}

TEST(PipelineErrors, InADeploymentThatSplitsAnExecutor) {
  const Model model = parse_model(two_timers + "executors: [{name: e, tasks: [a, b]}]");
  const auto error = [&](const std::string& keys) {
    const std::string text =
        "tasks:\n- {name: a, core: cpu_0, priority: 1}\n- {name: b, " + keys + "}";
    return error_of([&] { parse_deployment(model, text, "d"); });
  };
  EXPECT_EQ(error("core: cpu_0, priority: 1"), "no error");
  EXPECT_EQ(
      error("core: cpu_1, priority: 1"),
      "d:3:19: task 'b': it shares the thread of executor 'e' with 'a', so it needs the same core");
  EXPECT_THAT(error("core: cpu_0, priority: 2"),
              StartsWith("d:3:36: task 'b': it shares the thread"));
}

TEST(PipelineSlips, PointToWhatWasMeant) {
  const auto error_with = [](const std::string& keys, const std::string& rest = "") {
    return error_of([&] {
      parse_model(
          "{time_unit: ms, cores: [{type: cpu}], executors: [{name: x, tasks: [a]}], tasks: "
          "[{name: a, period: 9, wcet: 1}, {name: b, period: 9, wcet: 1}, {name: c, wcet: 1, " +
          keys + "}], " + rest + "}");
    });
  };
  EXPECT_THAT(error_with("after: [a, b], join: AND"), HasSubstr("did you mean 'all'?"));
  EXPECT_THAT(error_with("after: [a, b], join: or"), HasSubstr("did you mean 'any'?"));
  EXPECT_THAT(error_with("after: x"), HasSubstr("'x' is an executor, not a task"));
  EXPECT_THAT(error_with("after: a", "constraints: [{above: [x, c]}]"),
              HasSubstr("'x' is an executor, not a task"));
  EXPECT_THAT(error_with("after: a, executor: x"), HasSubstr("under the model's 'executors'"));
  EXPECT_THAT(error_with("trigger: a"), HasSubstr("in 'after'"));
  EXPECT_THAT(error_with("subscribes: a"), HasSubstr("in 'after'"));
  EXPECT_THAT(error_with("after: a, depth: 10"), HasSubstr("1 for a callback in 'executors'"));
}

TEST(PipelineSlips, ADeploymentListsCallbacksAndNotExecutors) {
  EXPECT_THAT(error_of([] {
                parse_deployment(parse_model(every_pipeline_key),
                                 "tasks: [{name: perception, core: cpu_0, priority: 1}]", "d");
              }),
              HasSubstr("'perception' is an executor, not a task: list each of its callbacks"));
}

}  // namespace
}  // namespace taktmap::testing
