// The search reaches the worst cases of pipelines that others have found, and no more than they
// have proven.

#include <gtest/gtest.h>

#include "analysis/peer_pipelines.hpp"
#include "support/paths.hpp"
#include "taktmap/simulation/simulate.hpp"
#include "taktmap/simulation/worst_case.hpp"

namespace taktmap::simulation {
namespace {

using testing::plain;
using testing::Ranked;

/// Also checks that each worst scenario is legal, and shows its time again.
Findings worst_of(const Ranked& set, std::uint64_t steps = 200'000) {
  Findings found = find_worst(set.model, set.deployment, {.steps = steps});
  for (TaskId id = 0; id < found.tasks.size(); ++id) {
    EXPECT_EQ(simulate(set.model, set.deployment, *found.tasks[id].scenario).responses[id],
              found.tasks[id].observed);
  }
  return found;
}

std::int64_t response_of(const Findings& found, TaskId task) {
  return found.tasks[task].observed.value().ns();
}

std::int64_t latency_of(const Findings& found, ChainId chain) {
  return found.chains[chain][Metric::latency].observed.value().ns();
}

// pyCPA's example, whose best bound is 19.
TEST(PipelineSearch, JitterIsPassedOn) {
  const Ranked set(
      {"wcet: 10, bcet: 5, period: 30, jitter: 5", "wcet: 3, bcet: 1, period: 15, jitter: 6",
       "wcet: 2, bcet: 2, after: t0, cores: [c_1]", "wcet: 9, bcet: 4, after: t1, cores: [c_1]"});
  EXPECT_EQ(response_of(worst_of(set), 3), 19);
}

TEST(PipelineSearch, AShortJobAfterALongOneHurtsAThirdTask) {
  const auto worst = [](std::int64_t bcet) {
    const Ranked set({fmt::format("wcet: 8, bcet: {}, period: 10", bcet),
                      "wcet: 3, bcet: 3, after: t0, cores: [c_1]",
                      "wcet: 4, period: 20, cores: [c_1]"});
    return response_of(worst_of(set), 2);
  };
  EXPECT_EQ(worst(8), 7);
  EXPECT_EQ(worst(1), 10);
}

TEST(PipelineSearch, TheShortBranchOfAJoinWaitsForTheLongOne) {
  const Ranked set(
      {"wcet: 1, bcet: 1, period: 10", "wcet: 1, bcet: 1, after: [t0, t3], join: all",
       "wcet: 8, bcet: 8, after: t0, cores: [c_1]", "wcet: 8, bcet: 8, after: t2, cores: [c_2]"},
      "no-contention", "chains: [{name: c, tasks: [t0, t1]}]");
  EXPECT_EQ(latency_of(worst_of(set), 0), 18);
}

TEST(PipelineSearch, EveryThirdJobAndATaskThatSamplesIt) {
  const Ranked set(
      {"wcet: 2, bcet: 1, period: 10", "wcet: 5, bcet: 5, after: t0, every: 3, cores: [c_1]",
       "wcet: 3, period: 8, cores: [c_2]"},
      "no-contention", "chains: [{name: c, tasks: [t0, t1]}, {name: d, tasks: [t0, t1, t2]}]");
  const Findings found = worst_of(set);
  EXPECT_EQ(latency_of(found, 0), 7);
  EXPECT_EQ(latency_of(found, 1), 17);
}

// An exhaustive search gives each callback 1 less than twice the sum of the costs.
TEST(PipelineSearch, ACallbackWaitsForAlmostTwoRounds) {
  for (const auto& [a, b, c] : {std::array{2, 3, 5}, std::array{5, 1, 1}}) {
    Ranked set({plain(a, 1), plain(b, 1), plain(c, 1)}, "no-contention",
               "executors: [{name: e, tasks: [t0, t1, t2]}]");
    for (Assignment& assignment : set.deployment) assignment.priority = 0;
    const Findings found = worst_of(set);
    for (TaskId id = 0; id < 3; ++id) EXPECT_EQ(response_of(found, id), 2 * (a + b + c) - 1);
  }
}

// The peers count from a timer's release, so our times may be longer by its jitter.
TEST(PipelineSearch, ItIsBetweenThePeersSimulationAndTheirBound) {
  SKIP_WITHOUT_SHARED("reference/peer-cases.jsonl");
  int cases = 0;
  for (const nlohmann::json& peer : testing::triggered_peers()) {
    SCOPED_TRACE(peer["id"].dump());
    ++cases;
    const Ranked set = testing::system_of_peer(peer);
    const Findings found = worst_of(set, 1'000'000);
    for (TaskId id = 0; id < set.model.tasks.size(); ++id) {
      const auto& task = peer["tasks"][id];
      EXPECT_GE(response_of(found, id), task["simulated"].get<int>()) << "task " << id;
      EXPECT_LE(response_of(found, id),
                task["pycpa"]["jitter"].get<int>() + task.value("jitter", 0))
          << "task " << id;
    }
    for (ChainId id = 0; id < set.model.chains.size(); ++id) {
      const auto& path = peer["paths"][id];
      const Duration jitter = set.model.tasks[set.model.chains[id].tasks.front()].jitter;
      EXPECT_GE(latency_of(found, id), path["simulated"].get<int>()) << "path " << id;
      EXPECT_LE(latency_of(found, id), path["formula"].get<int>() + jitter.ns()) << "path " << id;
    }
  }
  EXPECT_EQ(cases, 50);
}

}  // namespace
}  // namespace taktmap::simulation
