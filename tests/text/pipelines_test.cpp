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

}  // namespace
}  // namespace taktmap::testing
