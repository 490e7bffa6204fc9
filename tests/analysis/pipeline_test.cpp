// Triggers and executors against known answers. pyCPA counts a timer's response from its release,
// so ours are longer by its jitter.

#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "analysis/peer_pipelines.hpp"
#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/analysis/obstacles.hpp"

namespace taktmap::testing {
namespace {

using ::testing::ElementsAre;

Ranked with_chains(const std::vector<std::string>& tasks, const std::vector<std::string>& routes,
                   std::string rest = "") {
  rest += "\nchains:";
  for (const std::string& route : routes)
    rest += fmt::format("\n- {{name: c{}, tasks: [{}]}}", rest.size(), route);
  return Ranked(tasks, "no-contention", rest);
}

Responses latencies(const Ranked& set, Analysis analysis) {
  Responses all;
  for (const auto& latency : set.bounds(analysis).chains)
    all.push_back(latency.value_or(Duration{no_bound}).ns());
  return all;
}

TEST(Pipelines, H1PassesJitterOn) {
  Ranked set = with_chains({"wcet: 10, bcet: 5, period: 30, jitter: 5",
                            "wcet: 3, bcet: 1, period: 15, jitter: 6, deadline: 99",
                            "wcet: 2, bcet: 2, after: t0, cores: c_1",
                            "wcet: 9, bcet: 4, after: t1, deadline: 99, cores: c_1"},
                           {"t1, t3"});
  EXPECT_THAT(set.responses(), ElementsAre(10 + 5, 13 + 6, 2, 20));
  EXPECT_THAT(latencies(set, Analysis::jitter), ElementsAre(33 + 6));
  EXPECT_THAT(set.responses(Analysis::tight), ElementsAre(10 + 5, 13 + 6, 2, 19));
  EXPECT_LE(latencies(set, Analysis::tight)[0], 32 + 6);
  for (Task& task : set.model.tasks) task.bcet = {};
  EXPECT_EQ(set.responses()[3], 22);
  EXPECT_THAT(latencies(set, Analysis::jitter), ElementsAre(35 + 6));
}

TEST(Pipelines, H2AddsUpTheStreamsOfAnAnyJoin) {
  const Ranked set = with_chains(
      {"wcet: 3, bcet: 1, period: 30, jitter: 15", "wcet: 3, bcet: 2, after: [t2, t3], join: any",
       "wcet: 4, bcet: 2, after: t0, cores: c_1", "wcet: 6, bcet: 4, after: t0, cores: c_1"},
      {"t0, t2, t1", "t0, t3, t1"});
  EXPECT_THAT(set.responses(), ElementsAre(3 + 15, 9, 4, 10));
  EXPECT_THAT(latencies(set, Analysis::jitter), ElementsAre(16 + 15, 22 + 15));
}

TEST(Pipelines, H3ABestCaseSparesOtherTasks) {
  for (const auto& [bcet, expected] : {std::pair(8, 7), std::pair(1, 10)}) {
    const Ranked set({fmt::format("wcet: 8, bcet: {}, period: 10", bcet),
                      "wcet: 3, bcet: 3, after: t0, cores: c_1",
                      "wcet: 4, period: 20, cores: c_1"});
    EXPECT_EQ(set.responses(Analysis::jitter)[2], expected);
    EXPECT_EQ(set.responses(Analysis::tight)[2], expected);
  }
}

TEST(Pipelines, H4TheShortBranchOfAJoinWaitsForTheLongOne) {
  const Ranked set = with_chains(
      {"wcet: 1, bcet: 1, period: 10", "wcet: 1, bcet: 1, after: [t0, t3], join: all",
       "wcet: 8, bcet: 8, after: t0, cores: c_1", "wcet: 8, bcet: 8, after: t2, cores: c_2"},
      {"t0, t1"});
  EXPECT_THAT(latencies(set, Analysis::jitter), ElementsAre(19));
  // 18 is the worst under a strict period.
  EXPECT_THAT(latencies(set, Analysis::tight), ElementsAre(::testing::AnyOf(18, 19)));
}

TEST(Pipelines, H5SkippedDataCountsInTheReactionTimeAlone) {
  const Ranked set = with_chains(
      {"wcet: 2, bcet: 1, period: 10", "wcet: 5, bcet: 5, after: t0, every: 3, cores: c_1",
       "wcet: 3, period: 8, cores: c_2"},
      {"t0, t1", "t0, t1, t2"});
  for (const Analysis analysis : {Analysis::jitter, Analysis::tight}) {
    EXPECT_THAT(latencies(set, analysis), ElementsAre(7, 18));
    // An event just after one of the reads that count waits three periods for the next.
    EXPECT_EQ(chain_metrics(set.model, set.deployment, set.bounds(analysis), 0),
              (ChainMetrics{Duration{37}, Duration{27}, Duration{37}, Duration{7}}));
  }
}

// The data can just miss a job of t1 that counts, and a later one takes it on.
TEST(Pipelines, BehindASampledHopTheLatencyIncludesTheWaitForEvery) {
  const Ranked set = with_chains({plain(1, 300), "wcet: 1, period: 10, cores: c_1",
                                  "wcet: 1, after: t1, every: 10, cores: c_2"},
                                 {"t0, t1, t2"});
  EXPECT_THAT(latencies(set, Analysis::tight), ElementsAre(1 + 100 + 1 + 1));
}

// Each latch can fire once more than the one before.
TEST(Pipelines, ManyLatchesBehindARareTimerStayInRange) {
  std::vector<std::string> tasks{"wcet: 1, period: 500000000000000000, deadline: 1000",
                                 plain(1, 1000), plain(1, 900),
                                 "wcet: 1, after: [t0, t1], join: any"};
  while (tasks.size() < 25)
    tasks.push_back(fmt::format("wcet: 1, after: [t{}, t2], join: all", tasks.size() - 1));
  const Responses responses = Ranked(tasks).responses();
  EXPECT_GE(responses.back(), 25);
  EXPECT_TRUE(std::ranges::is_sorted(responses));
}

// A burst keeps the executor running from 0 to 120, while two jobs of its equal become ready. They
// run until 240, and the message from 121 ends at 260.
TEST(Executors, ItsRoundsCanPushTheWorkOfAThreadOfEqualPriority) {
  Ranked set({"wcet: 0, period: 100, jitter: 500, deadline: 1000, cores: c_1",
              "wcet: 20, after: t0, deadline: 1000", "wcet: 60, period: 120, deadline: 1000"},
             "no-contention", "executors: [{name: e, tasks: [t1]}]");
  set.deployment[2].priority = set.deployment[1].priority;
  for (const Analysis analysis : {Analysis::jitter, Analysis::tight})
    EXPECT_GE(set.responses(analysis)[1], 260 - 121);
}

Ranked executor_of(const std::vector<int>& costs, int period) {
  std::vector<std::string> tasks;
  for (const int cost : costs) tasks.push_back(plain(cost, period) + ", deadline: 1000");
  Ranked set(tasks, "no-contention", "executors: [{name: e, tasks: [t0, t1, t2]}]");
  for (Assignment& assignment : set.deployment) assignment.priority = 0;
  return set;
}

TEST(Executors, J1AndJ2TakeTwoRoundsEvenInOverload) {
  for (const Analysis analysis : {Analysis::jitter, Analysis::tight}) {
    EXPECT_THAT(executor_of({2, 3, 5}, 1).responses(analysis), ElementsAre(20, 20, 20));
    EXPECT_THAT(executor_of({5, 1, 1}, 1).responses(analysis), ElementsAre(14, 14, 14));
  }
  EXPECT_THAT(obstacles(executor_of({2, 3, 5}, 1).model), ElementsAre());
}

TEST(Executors, OneThatKeepsUpTakesOneRoundUnderTight) {
  EXPECT_THAT(executor_of({2, 3, 5}, 100).responses(Analysis::jitter), ElementsAre(20, 20, 20));
  EXPECT_THAT(executor_of({2, 3, 5}, 100).responses(Analysis::tight), ElementsAre(10, 10, 10));
}

// 2 · (2 + 3) and two jobs from above.
TEST(Executors, TheThreadsAbovePreemptBothRounds) {
  Ranked set({plain(2, 10), plain(2, 50), plain(3, 50)}, "no-contention",
             "executors: [{name: e, tasks: [t1, t2]}]");
  set.deployment[2].priority = set.deployment[1].priority;
  EXPECT_THAT(set.responses(), ElementsAre(2, 14, 14));
}

TEST(Executors, AMatchedJoinCannotCountOnACallbackThatDrops) {
  const auto miss_with = [](int rival) {
    Ranked set({"wcet: 1, period: 10, cores: c_1", "wcet: 1, after: t0, deadline: 99",
                plain(rival, 100), "wcet: 1, after: [t0, t1], join: all, cores: c_2"},
               "no-contention", "executors: [{name: e, tasks: [t1, t2]}]");
    set.deployment[2].priority = set.deployment[1].priority;
    return set.bounds(Analysis::tight).tasks[1].miss;
  };
  EXPECT_FALSE(miss_with(2));
  EXPECT_EQ(miss_with(25).value().cause, Miss::Cause::drops);
  EXPECT_EQ(miss_with(25).value().task, 3);
}

TEST(Pipelines, ThreeStagesAloneOnACoreTakeTheSumOfTheirCostsInAnyOrder) {
  for (const int period : {10, 11, 19, 100}) {
    Ranked set =
        with_chains({plain(2, period), "wcet: 5, after: t0", "wcet: 3, after: t1"}, {"t0, t1, t2"});
    std::vector<std::int64_t> priorities{1, 2, 3};
    do {
      for (TaskId id = 0; id < 3; ++id) set.deployment[id].priority = priorities[id];
      EXPECT_THAT(set.responses(Analysis::tight), ElementsAre(2, 5, 3));
      EXPECT_THAT(latencies(set, Analysis::tight), ElementsAre(10));
    } while (std::ranges::next_permutation(priorities).found);
  }
}

// t0 runs from 0 to 6 and holds up the job of t1 from 0. That one and the next, from 8, both come
// before t2, which ends at 6 + 2 + 2 + 1.
TEST(Pipelines, AStagePushesAThirdTaskIntoItsSuccessorsWindow) {
  const Ranked set({plain(6, 100), plain(2, 8), "wcet: 1, after: t0"});
  EXPECT_EQ(set.responses(Analysis::tight)[2], 5);
}

TEST(Pipelines, ConsecutiveStagesPayOnceForAJobFromAbove) {
  const Ranked set = with_chains(
      {plain(7, 100), plain(2, 50), "wcet: 5, after: t1", "wcet: 3, after: t2"}, {"t1, t2, t3"});
  EXPECT_THAT(latencies(set, Analysis::tight), ElementsAre(7 + 2 + 5 + 3));
}

// t1 has just ended a job of no time as t2 last fired. Its next can take until 100 + 3.
TEST(Pipelines, ALatchWaitsForTheOtherTimer) {
  const Ranked set = with_chains({plain(2, 100), "wcet: 3, period: 100, cores: c_1",
                                  "wcet: 4, after: [t0, t1], join: all, cores: c_2"},
                                 {"t0, t2"});
  const std::vector<ChainStep> steps = chain_steps(set.model, set.bounds(Analysis::tight), 0);
  EXPECT_EQ(steps[1].wait, Duration{103});
  EXPECT_THAT(latencies(set, Analysis::tight), ElementsAre(2 + 103 + 4));
}

TEST(Pipelines, TheSampledFormOfAPipelineTakesItsPeriodsAndTheTriggeredOneDoesNot) {
  const auto latency = [](std::string_view second, std::string_view third) {
    return latencies(with_chains({plain(1, 100), fmt::format("wcet: 1, {}, cores: c_1", second),
                                  fmt::format("wcet: 1, {}, cores: c_2", third)},
                                 {"t0, t1, t2"}),
                     Analysis::tight)[0];
  };
  EXPECT_EQ(latency("period: 100", "period: 100"), 203);
  EXPECT_EQ(latency("after: t0", "after: t1"), 3);
}

// Each timer's response is the jitter of the stage that preempts the other timer. At a load of 60 %
// from that stage, each round makes it half as long again.
TEST(Pipelines, JitterThatGrowsWithoutEndGivesNoBound) {
  const std::string lax = ", deadline: 1000000000000";
  const Ranked set({"wcet: 6, after: t3" + lax, "wcet: 6, after: t2, cores: c_1" + lax,
                    plain(1, 10) + lax, plain(1, 10) + ", cores: c_1" + lax});
  for (const Analysis analysis : {Analysis::jitter, Analysis::tight}) {
    const Bounds bounds = set.bounds(analysis);
    EXPECT_THAT(set.responses(analysis), ::testing::Each(no_bound));
    EXPECT_TRUE(std::ranges::any_of(bounds.tasks, [](const TaskBound& task) {
      return task.miss.value().cause == Miss::Cause::unsettled;
    }));
  }
}

TEST(Pipelines, EachLimitHoldsItsOwnMetric) {
  Ranked set = with_chains({plain(2, 10), "wcet: 5, after: t0, every: 3, cores: c_1"}, {"t0, t1"});
  const ByMetric<std::int64_t> lengths{{7, 37, 27, 37, 7}};
  for (const auto& [metric, key] : limit_keywords) {
    set.model.chains[0].limit(metric) = Duration{lengths[metric]};
    EXPECT_TRUE(set.bounds().schedulable()) << key;
    set.model.chains[0].limit(metric) = Duration{lengths[metric] - 1};
    EXPECT_THAT(set.bounds().violations, ElementsAre(::testing::Field(&Violation::metric, metric)));
    set.model.chains[0].limit(metric).reset();
  }
}

TEST(Peers, EachTriggeredBoundIsBetweenTheirSimulationAndThePlainRule) {
  SKIP_WITHOUT_SHARED("reference/peer-cases.jsonl");
  std::vector<double> against_their_best;
  for (const nlohmann::json& peer : triggered_peers()) {
    SCOPED_TRACE(peer["id"].dump());
    Ranked set = system_of_peer(peer);
    for (Task& task : set.model.tasks) task.deadline = Duration{100000};  // Theirs have none.
    for (const Analysis analysis : {Analysis::jitter, Analysis::tight}) {
      const Responses responses = set.responses(analysis);
      for (TaskId id = 0; id < responses.size(); ++id) {
        const auto& task = peer["tasks"][id];
        EXPECT_GE(responses[id], task["simulated"].get<int>());
        EXPECT_LE(responses[id], task["pycpa"]["jitter"].get<int>() + task.value("jitter", 0));
      }
      const Responses paths = latencies(set, analysis);
      for (ChainId id = 0; id < paths.size(); ++id) {
        const auto& path = peer["paths"][id];
        const Duration jitter = set.model.tasks[set.model.chains[id].tasks.front()].jitter;
        EXPECT_GE(paths[id], path["simulated"].get<int>());
        EXPECT_LE(paths[id], path["formula"].get<int>() + jitter.ns());
        const double best = *std::min_element(path["pycpa"].begin(), path["pycpa"].end());
        if (analysis == Analysis::tight)
          against_their_best.push_back(static_cast<double>(paths[id]) / best);
      }
    }
  }
  ASSERT_GT(against_their_best.size(), 100);
  EXPECT_LT(std::accumulate(against_their_best.begin(), against_their_best.end(), 0.0),
            static_cast<double>(against_their_best.size()));
}

}  // namespace
}  // namespace taktmap::testing
