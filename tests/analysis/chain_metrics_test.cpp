#include "taktmap/analysis/chains/metrics.hpp"

#include <gmock/gmock.h>

#include <numeric>

#include "analysis/ranked.hpp"
#include "support/errors.hpp"
#include "support/seeds.hpp"
#include "taktmap/analysis/chains/latency.hpp"
#include "taktmap/analysis/chains/let.hpp"
#include "taktmap/analysis/obstacles.hpp"
#include "taktmap/formats/model_writer.hpp"
#include "taktmap/output/json/documents.hpp"
#include "taktmap/studies/generate/sampling.hpp"

namespace taktmap::testing {
namespace {

using ::testing::HasSubstr;

/// One LET chain through tasks that cost nothing.
Ranked let_chain(const std::vector<std::int64_t>& periods) {
  std::vector<std::string> tasks;
  Chain chain{.name = "c", .communication = Communication::let};
  for (const std::int64_t period : periods) {
    chain.tasks.push_back(tasks.size());
    tasks.push_back(plain(0, period));
  }
  Ranked set(tasks);
  set.model.chains = {chain};
  return set;
}

ChainMetrics metrics_of(const Ranked& set) {
  return chain_metrics(set.model, set.deployment, set.bounds(), 0).value();
}

// From the tests of LET_OPT (zephyr06), checked with E2EEvaluation.
TEST(Chains, PublishedLetChains) {
  struct Row {
    std::vector<std::int64_t> periods;
    std::int64_t reduced_reaction, reduced_age, reaction;
  };
  for (const Row& row : std::vector<Row>{{{10, 20, 20}, 60, 50, 70},
                                         {{10, 15, 15}, 50, 45, 60},
                                         {{15, 10, 10}, 40, 45, 55},
                                         {{5, 20, 10}, 50, 45, 55}}) {
    EXPECT_EQ(metrics_of(let_chain(row.periods)),
              (ChainMetrics{Duration{row.reaction}, Duration{row.reduced_reaction},
                            Duration{row.reaction}, Duration{row.reduced_age}}));
  }
}

// The chains of Günzel's Shape-Aware-E2E, and what its analysis gives for them.
TEST(Chains, LetCaseStudies) {
  struct Row {
    std::vector<std::int64_t> periods;
    std::int64_t reaction, reduced_reaction;
  };
  for (const Row& row : std::vector<Row>{{{6, 10, 5}, 35, 29},
                                         {{10, 10, 10, 10}, 50, 40},
                                         {{100, 10, 2}, 212, 112},
                                         {{33, 400, 15, 15, 5}, 908, 875},
                                         {{10, 400, 15, 15, 5}, 855, 845},
                                         {{10, 15, 15, 5}, 65, 55},
                                         {{33, 15, 5}, 98, 65},
                                         {{66, 15, 5}, 164, 98},
                                         {{200, 15, 5}, 430, 230}}) {
    const Ranked set = let_chain(row.periods);
    EXPECT_EQ(metrics_of(set).reaction_time.ns(), row.reaction);
    EXPECT_EQ(metrics_of(set).reduced_reaction_time.ns(), row.reduced_reaction);
    EXPECT_EQ(set.bounds().chains[0], Duration{row.reduced_reaction});
  }
}

// What E2EEvaluation gives for LET_OPT's task sets: the bounds of Davare, Dürr and Hamann.
TEST(Chains, ImplicitCommunicationAsAPeerHasIt) {
  struct Row {
    std::vector<std::string> tasks;
    std::vector<TaskId> chain;
    std::int64_t davare, reaction, reduced_age, hamann;
  };
  for (const Row& row :
       std::vector<Row>{{{plain(1, 10), plain(2, 20), plain(3, 20)}, {0, 1, 2}, 60, 56, 36, 100},
                        {{plain(1, 10), plain(2, 20), plain(3, 20)}, {2, 1, 0}, 60, 60, 50, 100},
                        {{plain(1, 10), plain(2, 15), plain(3, 15)}, {0, 1, 2}, 50, 46, 31, 80},
                        {{plain(2, 10), plain(3, 10), plain(1, 15)}, {2, 0, 1}, 48, 46, 36, 70},
                        {{plain(1, 5), plain(2, 10), plain(2, 20)}, {0, 2, 1}, 44, 43, 33, 70}}) {
    Ranked set(row.tasks);
    set.model.chains = {{"c", row.chain}};
    const Duration first_period = set.model.tasks[row.chain.front()].period;
    EXPECT_EQ((set.bounds().chains[0].value() + first_period).ns(), row.davare);
    EXPECT_EQ(metrics_of(set).reaction_time.ns(), row.reaction);
    EXPECT_EQ(metrics_of(set).reduced_data_age.ns(), row.reduced_age);
    set.model.chains[0].communication = Communication::let;
    EXPECT_LE(metrics_of(set).reaction_time.ns(), row.hamann);
  }
}

TEST(Chains, OnlyAProducerThatStaysReadySavesItsResponse) {
  const auto handover = [](const std::string& producer) {
    const Ranked set({producer + ", period: 20", plain(1, 30)}, "no-contention",
                     "chains: [{name: c, tasks: [t0, t1]}]");
    return metrics_of(set).reaction_time.ns() - 20 - 30 - set.responses()[1];
  };
  EXPECT_EQ(handover("wcet: 5"), 0);
  EXPECT_EQ(handover("offload: {A: {pre: 2, wcet: 3, wait: spin}}"), 0);
  EXPECT_EQ(handover("wcet: 5, jitter: 2"), 2);
  EXPECT_EQ(handover("offload: {A: {pre: 2, wcet: 3}}"), 5);
  EXPECT_EQ(handover("wcet: 5, blocking: 1"), 6);
  EXPECT_EQ(handover("wcet: 5, cores: [c_1]"), 5);
}

/// Follows every job of the first task through one hyperperiod.
std::int64_t slow_let_latency(const Model& model) {
  std::int64_t hyperperiod = 1;
  for (const Task& task : model.tasks) hyperperiod = std::lcm(hyperperiod, task.period.ns());
  std::int64_t longest = 0;
  for (std::int64_t start = 0; start < hyperperiod; start += model.tasks[0].period.ns()) {
    Duration time{start};
    for (const Task& task : model.tasks) {
      time = ceil_div(time, task.period) * task.period + task.deadline;
    }
    longest = std::max(longest, time.ns() - start);
  }
  return longest;
}

TEST(Chains, LetIsExactWithShortDeadlines) {
  for (std::uint64_t seed = 0; seed < seed_count(1000); ++seed) {
    Sampler random(seed);
    Model model{.chains = {{.communication = Communication::let}}};
    for (std::size_t count = 1 + random.index(4); count > 0; --count) {
      const auto period = static_cast<std::int64_t>(1 + random.index(12));
      const auto deadline = static_cast<std::int64_t>(1 + random.index(period));
      model.chains[0].tasks.push_back(model.tasks.size());
      model.tasks.push_back({"", Duration{period}, Duration{deadline}});
    }
    ASSERT_EQ(sampling_delay(model, model.chains[0]).ns(), slow_let_latency(model)) << seed;
  }
}

TEST(Chains, AHugeHyperperiodGetsASafeBoundAtOnce) {
  Model model = let_chain({202, 206, 214, 218}).model;
  model.tasks[1].deadline = Duration{101};
  const std::int64_t exact = slow_let_latency(model);
  EXPECT_THAT(sampling_delay(model, model.chains[0]).ns(),
              ::testing::AllOf(::testing::Ge(exact), ::testing::Le(exact + 10)));

  // With coprime periods some job is missed by one nanosecond.
  const std::int64_t most = max_time.ns();
  model = let_chain({most, most - 1}).model;
  EXPECT_EQ(let_reaction_time(model, model.chains[0]).ns(), 2 * most + 2 * (most - 1) - 1);
}

TEST(Chains, ALetChainNeedsItsDeadlinesMet) {
  const Ranked set({plain(6, 10), plain(6, 10)}, "no-contention",
                   "chains: [{name: c, tasks: [t0, t1], communication: let}]");
  EXPECT_EQ(set.bounds().chains[0], std::nullopt);
  EXPECT_EQ(chain_metrics(set.model, set.deployment, set.bounds(), 0), std::nullopt);
}

TEST(Chains, ALetChainGoesThroughFilesAndChecks) {
  const auto with = [](std::string_view keys) {
    return Ranked({plain(1, 10), plain(2, 20)}, "no-contention",
                  fmt::format("chains: [{{name: c, tasks: [t0, t1], {}}}]", keys));
  };
  const Ranked set = with("communication: LET, max_latency: 40");
  EXPECT_EQ(parse_model(model_yaml(set.model)), set.model);
  EXPECT_THAT(result_json(set.model, evaluate(set.model, set.deployment)),
              HasSubstr(R"("latency_ns":40,"max_latency_ns":40,"communication":"let",)"
                        R"("assumes_zero_offsets":true,"reaction_time_ns":50,)"
                        R"("reduced_reaction_time_ns":40,"data_age_ns":50,)"
                        R"("reduced_data_age_ns":30,)"));
  EXPECT_THAT(obstacles(set.model), ::testing::IsEmpty());
  EXPECT_THAT(obstacles(with("communication: let, max_latency: 39").model),
              ::testing::ElementsAre(HasSubstr("takes at least 40 ns")));
  EXPECT_THAT(error_of([&] { with("communication: explicit"); }),
              HasSubstr("chain 'c': communication: unknown value 'explicit'"));
}

}  // namespace
}  // namespace taktmap::testing
