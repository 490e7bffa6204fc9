// Schedules worked by hand, one for each rule on triggers and executors.

#include <gmock/gmock.h>

#include "simulation/played.hpp"
#include "support/errors.hpp"

namespace taktmap::simulation {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using testing::plain;
using testing::Ranked;
using testing::Responses;
using Kind = Deviation::Kind;

Ranked with(std::string_view rest, const std::vector<std::string>& tasks) {
  return Ranked(tasks, "no-contention", rest);
}

Responses arrivals_of(const Played& played, TaskId task) {
  Responses times;
  for (const Job& job : played.trace.jobs) {
    if (job.task == task) times.push_back(job.arrival.ns());
  }
  return times;
}

/// Of the first chain, in the order of `Metric`.
Responses metrics_of(const Played& played) {
  Responses all;
  for (const auto& length : played.seen.chains[0].values)
    all.push_back(length.value_or(Duration{-1}).ns());
  return all;
}

TEST(Triggers, AJobArrivesAsItsSourceEnds) {
  const Ranked set({"wcet: 3, after: t2, jitter: 2", plain(1, 10), plain(2, 10)});
  const Played played(set, {0, 0, 0}, 19, {{0, 1, 0, Kind::late_release, Duration{2}}});
  EXPECT_EQ(played.core(0), "122000....122..000.");
  EXPECT_EQ(played.responses, (Responses{5, 1, 3}));
  EXPECT_THAT(played.trace.triggers,
              ElementsAre(Trigger{2, 0, 0, 0, Duration{3}}, Trigger{2, 1, 0, 1, Duration{13}}));
}

TEST(Triggers, JobsQueueWithoutLimit) {
  const Played played(Ranked({plain(1, 2), "wcet: 5, after: t0, cores: [c_1]"}), {0, 0}, 12);
  EXPECT_EQ(played.core(1), ".11111111111");
  EXPECT_EQ(arrivals_of(played, 1), (Responses{1, 3, 5, 7, 9, 11}));
  EXPECT_EQ(played.responses[1], 8);
}

TEST(Triggers, JobsThatTakeNoTimePassItOnAtOnce) {
  const Ranked set({"wcet: 2, after: t1", "wcet: 0, after: t2, cores: [c_1]",
                    "wcet: 1, period: 9, cores: [c_2]", plain(3, 9)});
  EXPECT_EQ(Played(set, {0, 0, 0, 0}, 6).core(0), "30033.");
}

TEST(Triggers, JoinsAndEvery) {
  const auto arrivals = [](std::string_view keys) {
    const Ranked set({plain(1, 4), "wcet: 2, period: 10, cores: [c_1]",
                      fmt::format("wcet: 0, after: [t0, t1], cores: [c_2], {}", keys)});
    return arrivals_of(Played(set, {0, 0, 0}, 22), 2);
  };
  EXPECT_EQ(arrivals("join: any"), (Responses{1, 2, 5, 9, 12, 13, 17, 21, 22}));
  EXPECT_EQ(arrivals("join: any, every: 3"), (Responses{5, 13, 22}));
  EXPECT_EQ(arrivals("join: all"), (Responses{2, 12, 22}));
  EXPECT_EQ(arrivals("join: all, every: 2"), (Responses{12}));
}

TEST(Triggers, AMatchedJoinKeepsEveryEndAndALatchOnlyOne) {
  const auto arrivals = [](std::string_view slow) {
    const Ranked set({plain(1, 4), fmt::format("wcet: 1, jitter: 9, cores: [c_1], {}", slow),
                      "wcet: 0, after: [t0, t1], join: all, cores: [c_2]"});
    return arrivals_of(Played(set, {0, 0, 0}, 12, {{1, 0, 0, Kind::late_release, Duration{8}}}), 2);
  };
  EXPECT_EQ(arrivals("after: t0"), (Responses{10, 11, 12}));
  EXPECT_EQ(arrivals("period: 4"), (Responses{9}));
}

TEST(Triggers, AScenarioCannotMoveAnArrivalOrGoBelowTheBestCase) {
  const Ranked set(
      {"period: 20, bcet: 4, offload: {A: {pre: 2, wcet: 3, post: 1}}", "wcet: 1, after: t0"});
  const auto error = [&](std::int64_t offset, const std::vector<Deviation>& deviations) {
    return testing::error_of([&] { const Played played(set, {0, offset}, 20, deviations); });
  };
  const Deviation pre{0, 0, 0, Kind::short_cpu, Duration{1}};
  EXPECT_EQ(error(0, {pre, {0, 0, 0, Kind::short_request, Duration{1}}}), "no error");
  EXPECT_EQ(error(0, {pre, {0, 1, 0, Kind::short_request, Duration{2}}}), "no error");
  EXPECT_THAT(error(0, {pre, {0, 0, 0, Kind::short_request, Duration{2}}}),
              HasSubstr("job 0: it would take less than its bcet of 4 ns"));
  EXPECT_THAT(error(0, {{0, 0, 0, Kind::short_request, Duration{3}}}), HasSubstr("the 2 ns"));
  EXPECT_THAT(error(1, {}), HasSubstr("its offset must be 0"));
  EXPECT_THAT(error(0, {{1, 0, 0, Kind::late_arrival, Duration{1}}}), HasSubstr("its sources"));
  EXPECT_THAT(error(0, {{1, 0, 0, Kind::late_in_round, Duration{1}}}), HasSubstr("the 0 ns"));
}

/// With one executor of those tasks, at the priority of the first.
Ranked with_executor(const std::vector<TaskId>& callbacks, const std::vector<std::string>& tasks,
                     std::string_view rest = "") {
  Ranked set = with(rest, tasks);
  set.model.executors.push_back({"e", callbacks});
  for (const TaskId id : callbacks)
    set.deployment[id].priority = set.deployment[callbacks.front()].priority;
  return set;
}

TEST(Executors, AMessageThatMissesThePollWaitsForTheNextRound) {
  const Ranked set = with_executor({0, 1, 2}, {plain(1, 50), plain(2, 50), plain(3, 50)});
  EXPECT_EQ(Played(set, {1, 0, 0}, 7).core(0), "112220.");
  EXPECT_EQ(Played(set, {1, 0, 0}, 7, {{1, 0, 0, Kind::late_in_round, Duration{1}}}).core(0),
            "222110.");
}

TEST(Executors, PollingNeedsTheCore) {
  const Ranked set =
      with_executor({1, 2, 3}, {plain(2, 50), plain(1, 50), plain(1, 50), plain(2, 50)});
  // The thread is preempted as its round ends at 2, so the message at 3 is in the next one.
  EXPECT_EQ(Played(set, {2, 3, 1, 0}, 7).core(0), "330012.");
}

TEST(Executors, ANewerMessageReplacesAnUnreadOneAndTriggersOnce) {
  const Ranked set = with_executor({0}, {plain(5, 2), "wcet: 1, after: t0, cores: [c_1]"});
  const Played played(set, {0, 0}, 11);
  EXPECT_EQ(played.core(1), ".....1....1");
  EXPECT_EQ(played.responses[0], 8);  // The run from 5 to 10 supersedes the expiry at 2.
  EXPECT_THAT(played.trace.drops, ElementsAre(Drop{0, 1, Duration{2}, Duration{4}},
                                              Drop{0, 3, Duration{6}, Duration{8}},
                                              Drop{0, 4, Duration{8}, Duration{10}}));
}

TEST(Executors, AJoinOfAnyRunsOnceForEachQueue) {
  const Ranked set = with_executor(
      {0, 1}, {"wcet: 2, after: [t2, t3], join: any", plain(1, 50),
               "wcet: 1, period: 50, cores: [c_1]", "wcet: 1, period: 50, cores: [c_2]"});
  EXPECT_EQ(Played(set, {0, 1, 0, 0}, 7).core(0), ".00001.");
}

TEST(Executors, ASuspendedCallbackFreesTheCoreButNotTheThread) {
  const Ranked set = with_executor(
      {0, 1}, {"period: 50, offload: {A: {pre: 1, wcet: 2, post: 1}}", plain(1, 50), plain(3, 50)});
  EXPECT_EQ(Played(set, {0, 0, 0}, 7).core(0), "022012.");
}

TEST(Executors, BetweenCallbacksThereIsPreemptionButNoSwitchOrBlocking) {
  const std::string callback = "wcet: 2, preemption: none, blocking: 1, ";
  Ranked set =
      with_executor({1, 2}, {plain(1, 50), callback + "period: 50", callback + "after: t1"});
  const std::vector<Deviation> blocked{{1, 0, 0, Kind::blocked_at_release, Duration{1}},
                                       {2, 0, 0, Kind::blocked_at_release, Duration{1}}};
  EXPECT_EQ(Played(set, {2, 0, 0}, 7, blocked).core(0), "#11022.");
  set.model.platform.cores[0].context_switch = Duration{1};
  EXPECT_EQ(Played(set, {7, 0, 0}, 7).core(0), "~1122~.");
}

TEST(Executors, AMessageOfThisInstantHoldsUpNothingThatTakesNoTime) {
  EXPECT_EQ(Played(with_executor({0}, {plain(2, 2), plain(0, 50)}), {0, 0}, 5).responses[1], 2);
  const Ranked set = with_executor({0, 1}, {plain(2, 2), plain(0, 50)});
  EXPECT_EQ(Played(set, {0, 1}, 5).responses[1], 1);
}

TEST(TriggeredChains, AJobReadsWhatTriggeredItHoweverLateItStarts) {
  const Ranked set = with("chains: [{name: c, tasks: [t0, t1]}]",
                          {plain(1, 4), "wcet: 1, after: t0, jitter: 5, cores: [c_1]"});
  // The job at 4 ends at 5. Its successor runs from 10 to 11, and the next two to 12 and 14.
  EXPECT_EQ(metrics_of(Played(set, {0, 0}, 30, {{1, 1, 0, Kind::late_release, Duration{5}}})),
            (Responses{7, 8, 7, 8, 7}));
}

TEST(TriggeredChains, OnlyTheLatencyLeavesOutWhatEverySkips) {
  const Ranked set = with("chains: [{name: c, tasks: [t0, t1]}]",
                          {plain(2, 10), "wcet: 5, after: t0, every: 3, cores: [c_1]"});
  EXPECT_EQ(metrics_of(Played(set, {0, 0}, 130)), (Responses{7, 37, 27, 37, 7}));
}

// Each job of t1 from 10 to 90 reads what t0 wrote at 1, and the last of them triggers t2.
TEST(TriggeredChains, BehindASampledHopNoDataIsSkipped) {
  const Ranked set = with("chains: [{name: c, tasks: [t0, t1, t2]}]",
                          {plain(1, 300), "wcet: 1, period: 10, cores: [c_1]",
                           "wcet: 1, after: t1, every: 10, cores: [c_2]"});
  EXPECT_EQ(metrics_of(Played(set, {0, 0, 0}, 1000))[0], 92);
}

TEST(TriggeredChains, AtALatchDataWaitsForTheOtherSource) {
  const Ranked set = with("chains: [{name: c, tasks: [t0, t2]}]",
                          {plain(1, 4), "wcet: 3, period: 12, cores: [c_1]",
                           "wcet: 2, after: [t0, t1], join: all, cores: [c_2]"});
  // The join runs from 15 to 17 on the read at 12, and from 27 to 29 on that at 24.
  EXPECT_EQ(metrics_of(Played(set, {0, 0, 0}, 60)), (Responses{13, 17, 13, 17, 5}));
  EXPECT_EQ(metrics_of(Played(set, {0, 0, 0}, 60, {{1, 1, 0, Kind::late_arrival, Duration{1}}})),
            Responses(5, -1));
}

}  // namespace
}  // namespace taktmap::simulation
