#include <gmock/gmock.h>

#include "taktmap/formats/model_reader.hpp"
#include "taktmap/output/text/model_cautions.hpp"
#include "taktmap/output/text/result.hpp"

namespace taktmap::testing {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

Model two_sensors(const std::string& join, const std::string& limit = "") {
  return parse_model(R"({time_unit: ms, cores: [{type: c, count: 3}],
      tasks: [{name: a, period: 10, wcet: 1}, {name: b, period: 40, wcet: 1},
              {name: c, after: [a, b], wcet: 2, )" +
                     join + "}], chains: [{name: way, tasks: [a, c, b], " + limit + "}]}");
}

std::string each_on_a_core(const Model& model) {
  return result_text(model, evaluate(model, {{0, 1, {{}}}, {1, 1, {{}}}, {2, 1, {{}}}}), {}, false);
}

TEST(PipelineText, AJoinOfAnyLoadsItsCoreForEachSource) {
  EXPECT_THAT(each_on_a_core(two_sensors("join: any")), ContainsRegex("c_2 +25.0 %"));
  EXPECT_THAT(each_on_a_core(two_sensors("join: all")), ContainsRegex("c_2 +5.0 %"));
}

TEST(PipelineText, CheckShowsSourcesHopsAndLimits) {
  EXPECT_THAT(check_text(two_sensors("join: any, every: 3", "max_data_age: 500")),
              AllOf(HasSubstr("a or b, 1 in 3"), HasSubstr("data age 500.000 ms  a => c > b")));
}

TEST(PipelineText, EachLimitHasItsSlack) {
  EXPECT_THAT(each_on_a_core(two_sensors("join: any", "max_data_age: 1, max_reaction_time: 900")),
              AllOf(ContainsRegex("way +reaction time +[0-9.]+ ms +900.000 ms +8[0-9.]+ ms"),
                    ContainsRegex("way +data age +[0-9.]+ ms +1.000 ms +-[0-9.]+ ms"),
                    ContainsRegex("broken: chain way .* max_data_age is 1 ms")));
}

TEST(PipelineText, SkippedDataCallsForCautionUnlessTheReactionTimeIsLimited) {
  EXPECT_THAT(model_cautions(two_sensors("join: any, every: 2", "max_latency: 99")),
              ElementsAre(HasSubstr("chain 'way' leaves out the data that an 'every' skips")));
  EXPECT_THAT(model_cautions(two_sensors("join: any, every: 2", "max_reaction_time: 99")),
              IsEmpty());
  EXPECT_THAT(model_cautions(two_sensors("join: any")), IsEmpty());
}

TEST(PipelineText, AJoinOfUnrelatedTimersGetsANote) {
  EXPECT_THAT(check_text(two_sensors("join: all")),
              HasSubstr("note: a chain can wait a whole period at 'c' (40 ms)"));
  EXPECT_THAT(check_text(two_sensors("join: any")), Not(HasSubstr("note:")));
}

TEST(PipelineText, NamesStayText) {
  Model model = two_sensors("join: all");
  model.executors = {{"\x1b[2J", {2}}};
  for (Task& task : model.tasks) task.name += "\x1b[2J";
  EXPECT_THAT(check_text(model) + each_on_a_core(model), Not(HasSubstr("\x1b")));
}

Model on_three_cores(const std::string& keys) {
  return parse_model("{time_unit: ms, cores: [{type: c, count: 3}], " + keys + "}");
}

TEST(PipelineText, ACallbackCannotCountWhatAnotherThreadSends) {
  const auto with_executors = [](const std::string& executors) {
    return model_cautions(on_three_cores(
        "tasks: [{name: a, period: 10, wcet: 1}, {name: b, after: a, every: 2, wcet: 1}], "
        "executors: [" +
        executors + "]"));
  };
  const auto warns = ElementsAre(HasSubstr("the 'every' of 'b' counts the messages that are sent"));
  EXPECT_THAT(with_executors("{name: x, tasks: [b]}"), warns);
  EXPECT_THAT(with_executors("{name: x, tasks: [a]}, {name: y, tasks: [b]}"), warns);
  EXPECT_THAT(with_executors("{name: x, tasks: [a, b]}"), IsEmpty());
  EXPECT_THAT(with_executors("{name: x, tasks: [a]}"), IsEmpty());
}

TEST(PipelineText, AChainThatLeavesOutStagesCallsForCaution) {
  const auto along = [](const std::string& tasks, int copies = 1) {
    Model model = on_three_cores(R"(tasks: [{name: a, period: 10, wcet: 1},
        {name: b, after: a, wcet: 1}, {name: c, after: b, wcet: 1}, {name: d, after: c, wcet: 1},
        {name: side, after: a, wcet: 1}], chains: [{name: k, tasks: [)" +
                                 tasks + "]}]");
    const Chain chain = model.chains.front();
    model.chains.assign(static_cast<std::size_t>(copies), chain);
    return model_cautions(model);
  };
  EXPECT_THAT(
      along("a, d"),
      ElementsAre(HasSubstr("'d' read straight from 'a', which triggers it through 'b' and 'c'")));
  EXPECT_THAT(along("b, d", 1'000), ElementsAre(HasSubstr("999 more hops")));
  for (const char* tasks : {"a, b, c, d", "d, b", "side, d"}) EXPECT_THAT(along(tasks), IsEmpty());
}

TEST(PipelineText, GrowingJitterIsNamedAsTheCause) {
  const Model model = on_three_cores(R"(tasks: [{name: a, period: 10, wcet: 1, deadline: 1e9},
      {name: b, after: a, wcet: 1, jitter: 1, deadline: 1e9},
      {name: c, after: b, wcet: 7, jitter: 1, deadline: 1e9}])");
  EXPECT_THAT(
      result_text(model, evaluate(model, {{0, 1, {{}}}, {0, 2, {{}}}, {0, 3, {{}}}}), {}, false),
      AllOf(HasSubstr("a: its bound does not settle: the jitter"),
            HasSubstr("Put earlier stages above later ones")));
}

TEST(PipelineText, ACallbackThatCanDropMessagesGetsANote) {
  const auto with_cost = [](const std::string& wcet) {
    return each_on_a_core(on_three_cores(
        "executors: [{name: x, tasks: [c]}], tasks: [{name: a, period: 10, wcet: 1}, "
        "{name: b, period: 25, wcet: 1}, {name: c, after: a, deadline: 100, wcet: " +
        wcet + "}]"));
  };
  EXPECT_THAT(with_cost("15"), HasSubstr("note: 'c' may drop messages"));
  EXPECT_THAT(with_cost("1"), Not(HasSubstr("note:")));
}

}  // namespace
}  // namespace taktmap::testing
