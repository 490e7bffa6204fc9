#include "taktmap/analysis/obstacles.hpp"

#include <gmock/gmock.h>

#include "analysis/ranked.hpp"

namespace taktmap::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

std::vector<std::string> found(const std::vector<std::string>& tasks, std::string_view rest = "") {
  return obstacles(Ranked(tasks, "round-robin", rest).model);
}

TEST(Obstacles, ATaskLongerThanItsDeadline) {
  EXPECT_THAT(found({offloading(4, 6, 10)}), IsEmpty());
  EXPECT_THAT(found({offloading(4, 7, 10)}), ElementsAre(HasSubstr("'t0' needs 11 ns")));
}

TEST(Obstacles, ContextSwitchesThatLeaveNoTime) {
  Ranked set({plain(4, 10), plain(4, 10) + ", cores: [c_1]"});
  for (const CoreId core : {0, 1}) set.model.platform.cores[core].context_switch = Duration{4};
  EXPECT_THAT(obstacles(set.model),
              ElementsAre(HasSubstr(
                  "'t1' needs 12 ns even alone on its best core, with 8 ns of context switches")));
}

TEST(Obstacles, MoreWorkThanCores) {
  EXPECT_THAT(found(std::vector(30, plain(1, 10))), IsEmpty());
  EXPECT_THAT(found(std::vector(31, plain(1, 10))), ElementsAre(HasSubstr("3.100 cores")));
}

TEST(Obstacles, AnOverloadedAccelerator) {
  EXPECT_THAT(found({offloading(0, 6, 10), offloading(0, 6, 10) + ", wcet: 9"}), IsEmpty());
  EXPECT_THAT(found({offloading(0, 6, 10), offloading(0, 6, 10)}),
              ElementsAre(HasSubstr("'A' loads it to 120.0 %")));
}

TEST(Obstacles, AChainLimitBelowItsLeastLatency) {
  const std::vector tasks{plain(1, 10), plain(2, 20)};
  EXPECT_THAT(found(tasks, "chains: [{name: c, tasks: [t0, t1], max_latency: 23}]"), IsEmpty());
  EXPECT_THAT(found(tasks, "chains: [{name: c, tasks: [t0, t1], max_latency: 22}]"),
              ElementsAre(HasSubstr("at least 23 ns")));
}

TEST(Obstacles, ConstraintsThatContradictEachOther) {
  EXPECT_THAT(
      found({plain(1, 10), plain(1, 10)}, "constraints: [{apart: [t0, t1]}, {together: [t1, t0]}]"),
      ElementsAre(HasSubstr("'t0' and 't1' must be both together and apart")));
}

TEST(Obstacles, ALockWhoseUsersCannotShareACore) {
  const std::string user = plain(1, 10) + ", locks: [{name: a, hold: 1}]";
  const std::vector pinned{user + ", cores: [c_0]", user + ", cores: [c_1]"};
  EXPECT_THAT(found(pinned, "locks: [{name: a, protocol: spin}]\nconstraints: [{above: [t0, t1]}]"),
              IsEmpty());
  EXPECT_THAT(found(pinned, "locks: [{name: a, protocol: ceiling}]"),
              ElementsAre(HasSubstr("the users of lock 'a' must share a core")));
  EXPECT_THAT(found({user, user},
                    "locks: [{name: a, protocol: ceiling}]\nconstraints: [{apart: [t0, t1]}]"),
              ElementsAre(HasSubstr("both together and apart")));
}

TEST(Obstacles, ConstraintsWithoutTheCores) {
  const std::vector tasks{offloading(1, 1, 10, 0), offloading(1, 1, 10, 0),
                          offloading(1, 1, 10, 1)};
  EXPECT_THAT(found(tasks, "constraints: [{together: [t0, t1]}, {apart: [t0, t2]}]"), IsEmpty());
  EXPECT_THAT(found(tasks, "constraints: [{apart: [t0, t1]}, {together: [t0, t2]}]"),
              ElementsAre(HasSubstr("2 tasks apart"), HasSubstr("together")));
}

/// Beside the timers a and b, of 10 and 25 ms.
std::vector<std::string> found_with_triggers(const std::string& tasks,
                                             const std::string& rest = "") {
  return obstacles(parse_model(
      "{time_unit: ms, cores: [{type: c, count: 2}], tasks: [{name: a, period: 10, wcet: 1}, "
      "{name: b, period: 25, wcet: 1}, " +
      tasks + "], " + rest + "}"));
}

TEST(Obstacles, ArrivalsThatOverloadAnyCore) {
  const std::string join = "{name: c, after: [a, b], join: any, deadline: 1000, wcet: ";
  EXPECT_THAT(found_with_triggers(join + "7}"), IsEmpty());
  EXPECT_THAT(found_with_triggers(join + "9}"),
              ElementsAre(HasSubstr("'c' need 126.0 % of a core")));
  EXPECT_THAT(found_with_triggers(join + "9}", "executors: [{name: x, tasks: [c]}]"), IsEmpty());
}

TEST(Obstacles, AnExecutorWhoseCallbacksShareNoCore) {
  const std::string pinned =
      "{name: c, after: a, wcet: 1, cores: c_0}, {name: d, after: a, wcet: 1, cores: c_1}";
  EXPECT_THAT(found_with_triggers(pinned, "executors: [{name: x, tasks: [a, d]}]"), IsEmpty());
  EXPECT_THAT(found_with_triggers(pinned, "executors: [{name: x, tasks: [c, d]}]"),
              ElementsAre(HasSubstr("executor 'x' is one thread")));
}

TEST(Obstacles, ALimitBelowWhatThePeriodsTake) {
  for (const auto& [key, least] : {std::pair{"max_reaction_time", 55},
                                   {"max_reduced_reaction_time", 25},
                                   {"max_data_age", 55},
                                   {"max_reduced_data_age", 30}}) {
    const auto with_limit = [](std::string_view metric, int limit) {
      return found_with_triggers(
          "{name: c, after: a, every: 3, wcet: 1}",
          fmt::format("chains: [{{name: k, tasks: [a, c, b], {}: {}}}]", metric, limit));
    };
    EXPECT_THAT(with_limit(key, least), IsEmpty());
    EXPECT_THAT(with_limit(key, least - 1),
                ElementsAre(HasSubstr(fmt::format("alone take {} ms, and its {}", least, key))));
  }
}

}  // namespace
}  // namespace taktmap::testing
