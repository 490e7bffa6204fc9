// Schedules worked by hand, one for each rule in simulate.hpp.

#include "taktmap/simulation/simulate.hpp"

#include <gmock/gmock.h>

#include "analysis/ranked.hpp"
#include "simulation/played.hpp"
#include "support/errors.hpp"

namespace taktmap::simulation {
namespace {

using ::testing::HasSubstr;
using testing::offloading;
using testing::plain;
using testing::Ranked;
using testing::Responses;
using Kind = Deviation::Kind;

// From the tests of Brandenburg's SchedCAT; the second is Lehoczky's, where jobs queue up.
TEST(Simulate, ASynchronousReleaseGivesThePublishedResponses) {
  EXPECT_EQ(Played(Ranked({plain(1, 4), plain(1, 5), plain(3, 9), plain(3, 18)}), {0, 0, 0, 0}, 180)
                .responses,
            (Responses{1, 2, 7, 18}));
  EXPECT_EQ(Played(Ranked({plain(26, 70), plain(62, 100)}), {0, 0}, 700).responses,
            (Responses{26, 118}));
}

TEST(Simulate, SuspendingFreesTheCoreAndSpinningHoldsIt) {
  const auto with = [](std::string_view wait) {
    const Ranked set(
        {plain(1, 50),
         fmt::format("offload: {{A: {{pre: 1, wcet: 3, post: 1, wait: {}}}}}, period: 50", wait),
         plain(3, 50)});
    return Played(set, {2, 0, 0}, 9).core(0);
  };
  EXPECT_EQ(with("suspend"), "120212...");
  EXPECT_EQ(with("spin"), "11011222.");
}

TEST(Simulate, EachPolicyHasItsOrder) {
  const auto with = [](std::string_view policy) {
    const Ranked set(
        {offloading(0, 5, 99), offloading(0, 5, 99), offloading(0, 5, 99), offloading(0, 5, 99)},
        policy);
    return Played(set, {3, 2, 0, 1}, 30);
  };
  EXPECT_EQ(with("round-robin").grants, (std::vector<TaskId>{2, 3, 0, 1}));
  EXPECT_EQ(with("fixed-priority").grants, (std::vector<TaskId>{2, 0, 1, 3}));
  EXPECT_EQ(with("fixed-priority").responses, (Responses{7, 13, 5, 19}));
  EXPECT_EQ(with("no-contention").responses, (Responses{5, 5, 5, 5}));
}

TEST(Simulate, ARequestAtTheInstantOfAChoiceComesTooLate) {
  const Ranked set({offloading(0, 5, 99), offloading(0, 5, 99), offloading(0, 5, 99)},
                   "fixed-priority");
  EXPECT_EQ(Played(set, {5, 0, 1}, 30).grants, (std::vector<TaskId>{1, 2, 0}));
  EXPECT_EQ(Played(set, {4, 0, 1}, 30).grants, (std::vector<TaskId>{1, 0, 2}));
}

TEST(Simulate, WorkOfNoLengthNeedsTheCoreButPrecedesReleasesAndResumptions) {
  const Ranked set({plain(4, 50), offloading(1, 2, 50)});
  EXPECT_EQ(Played(set, {3, 0}, 20).responses[1], 3);
  EXPECT_EQ(Played(set, {2, 0}, 20).responses[1], 6);
  const Ranked both({"offload: {A: {wcet: 3, post: 4}}, period: 50", offloading(1, 2, 50)});
  EXPECT_EQ(Played(both, {0, 0}, 20).responses, (Responses{7, 3}));
}

TEST(Simulate, DeviationsMoveAndShortenJobs) {
  const Ranked set({"wcet: 3, period: 5, jitter: 2"});
  const Played run(set, {1}, 16,
                   {{0, 0, 0, Kind::late_release, Duration{2}},
                    {0, 1, 0, Kind::late_arrival, Duration{1}},
                    {0, 1, 0, Kind::short_cpu, Duration{2}}});
  EXPECT_EQ(run.core(0), "...000.0....000.");
  EXPECT_EQ(run.responses, Responses{5});
  EXPECT_EQ(run.trace.jobs[0], (Job{0, 0, Duration{1}, Duration{3}, Duration{6}}));
}

TEST(Simulate, BlockingIsLowerWorkThatGoesOn) {
  const std::vector<Deviation> blocked{{1, 0, 0, Kind::blocked_at_release, Duration{3}}};
  const std::string victim = "wcet: 1, period: 50, blocking: 3";
  EXPECT_EQ(Played(Ranked({plain(1, 50), victim, plain(6, 50)}), {2, 1, 0}, 9, blocked).core(0),
            "22022122.");
  EXPECT_EQ(Played(Ranked({plain(1, 50), victim, plain(2, 50)}), {7, 1, 0}, 9, blocked).core(0),
            "221....0.");
  EXPECT_EQ(Played(Ranked({plain(1, 50), victim}), {7, 1}, 9, blocked).core(0), ".###1..0.");
  // The task in between says that nothing below it holds the core for more than 1.
  EXPECT_EQ(Played(Ranked({plain(1, 50), victim, "wcet: 1, period: 50, blocking: 1"}), {7, 1, 5}, 9,
                   blocked)
                .core(0),
            ".#1..2.0.");
}

Ranked sharing(const std::vector<std::string>& tasks, std::string_view protocol) {
  return Ranked(tasks, "no-contention",
                fmt::format("locks: [{{name: a, protocol: {}}}]", protocol));
}

std::string holding(std::int64_t wcet, std::int64_t hold, int core = 0) {
  return fmt::format("{}, cores: [c_{}], locks: [{{name: a, hold: {}}}]", plain(wcet, 50), core,
                     hold);
}

TEST(Simulate, ACeilingRaisesTheHolderAtOnceAndInheritanceWhenSomebodyWaits) {
  const std::vector tasks{plain(1, 50), holding(1, 1), plain(3, 50), holding(5, 4)};
  EXPECT_EQ(Played(sharing(tasks, "ceiling"), {4, 2, 1, 0}, 11).core(0), "3333012223.");
  EXPECT_EQ(Played(sharing(tasks, "inheritance"), {4, 2, 1, 0}, 11).core(0), "3233031223.");
}

TEST(Simulate, ASpinLockIsGrantedInOrderAndNothingPreemptsItsUsers) {
  const Played played(
      sharing({plain(1, 50), holding(1, 1), holding(2, 2, 1), holding(3, 3, 2)}, "spin"),
      {3, 2, 1, 0}, 8);
  EXPECT_EQ(played.core(2), "333.....");
  EXPECT_EQ(played.core(1), ".??22...");
  EXPECT_EQ(played.core(0), "..???10.");
}

TEST(Simulate, ASectionCanComeLateOrBeLeftOut) {
  const Ranked set = sharing({holding(1, 1), holding(6, 3)}, "ceiling");
  EXPECT_EQ(Played(set, {2, 0}, 8).core(0), "1110111.");
  EXPECT_EQ(Played(set, {2, 0}, 8, {{1, 0, 0, Kind::late_section, Duration{1}}}).core(0),
            "1111011.");
  EXPECT_EQ(Played(set, {2, 0}, 8, {{1, 0, 0, Kind::short_sections, Duration{3}}}).core(0),
            "1101111.");
}

TEST(Simulate, PreemptionIsAllowedAnywhereBetweenSegmentsOrNowhere) {
  const auto with = [](std::string_view keys, const std::vector<Deviation>& deviations = {}) {
    const Ranked set({plain(1, 50) + ", interrupt: true",
                      fmt::format("period: 50, segments: [{{wcet: 3}}, {{wcet: 2}}], {}", keys)});
    return Played(set, {1, 0}, 7, deviations).core(0);
  };
  EXPECT_EQ(with("preemption: full"), "101111.");
  EXPECT_EQ(with("section: 2"), "110111.");
  EXPECT_EQ(with("preemption: segments"), "111011.");
  EXPECT_EQ(with("preemption: none"), "111110.");
  EXPECT_EQ(with("preemption: none", {{1, 0, 0, Kind::open_to_interrupts, Duration{1}}}),
            "101111.");
}

TEST(Simulate, ASuspensionOfNoLengthStillLetsAWaitingJobIn) {
  const Ranked set(
      {plain(1, 50), "period: 50, preemption: none, offload: {A: {pre: 2, wcet: 0, post: 2}}"});
  EXPECT_EQ(Played(set, {1, 0}, 6).core(0), "11011.");
}

TEST(Simulate, EachChangeOfJobTakesASwitchThatIsNotPreempted) {
  Ranked set({plain(1, 50), plain(2, 50)});
  set.model.platform.cores[0].context_switch = Duration{2};
  EXPECT_EQ(Played(set, {3, 0}, 12).core(0), "~~1~~0~~1~~.");
  EXPECT_EQ(Played(set, {1, 0}, 12).core(0), "~~~~0~~11~~.");
}

TEST(Simulate, EqualPrioritiesRunInTheOrderOfTheirReleasesOrAnyOther) {
  Ranked set({plain(2, 50), plain(3, 50)});
  set.deployment[1].priority = set.deployment[0].priority;
  EXPECT_EQ(Played(set, {1, 0}, 6).core(0), "11100.");
  EXPECT_EQ(Played(set, {1, 0}, 6, {{1, 0, 0, Kind::loses_ties, Duration{2}}}).core(0), "10011.");
}

TEST(Simulate, AStarvedJobCountsWithTheTimeThatItHasWaited) {
  const Played run(Ranked({plain(2, 2), plain(1, 10)}), {0, 3}, 25);
  EXPECT_EQ(run.responses[1], 22);
  EXPECT_EQ(std::ranges::count(run.trace.jobs, 1, &Job::task), 3);
}

TEST(Simulate, ARunStopsWhenItsStepsAreSpent) {
  const Ranked set({plain(1, 2), plain(1, 1'000'000'000'000)});
  const Observation seen =
      simulate(set.model, set.deployment, periodic_scenario(set.model, max_length), nullptr, 1000);
  EXPECT_LT(seen.end, Duration{1000});
}

ByMetric<std::optional<Duration>> lengths(std::int64_t latency, std::int64_t reaction,
                                          std::int64_t reduced_reaction, std::int64_t age,
                                          std::int64_t reduced_age) {
  return {{Duration{latency}, Duration{reaction}, Duration{reduced_reaction}, Duration{age},
           Duration{reduced_age}}};
}

// The first is from the tests of LET_OPT. Kloda's analysis of the second gives 26 as well.
TEST(Simulate, DataFlowsAlongChains) {
  Ranked set({plain(1, 10), plain(2, 20), plain(3, 20)}, "no-contention",
             "chains: [{name: a, tasks: [t0, t1, t2], communication: let}, {name: b, tasks: [t0, "
             "t1, t2]}]");
  const Observation seen = Played(set, {0, 0, 0}, 200).seen;
  EXPECT_EQ(seen.chains[0], lengths(60, 70, 60, 70, 50));
  EXPECT_EQ(seen.chains[1], lengths(16, 26, 16, 26, 6));

  const ByMetric<std::optional<Duration>> unmeasured;
  EXPECT_EQ(Played(set, {0, 1, 0}, 200).seen.chains[0], unmeasured);
  EXPECT_EQ(
      Played(set, {0, 0, 0}, 200, {{1, 2, 0, Kind::late_arrival, Duration{1}}}).seen.chains[1],
      unmeasured);
}

TEST(Simulate, AnIllegalScenarioIsRefused) {
  const Ranked set({"wcet: 3, period: 5, jitter: 2"});
  const auto error = [&](const std::vector<std::int64_t>& offsets,
                         const std::vector<Deviation>& deviations) {
    return testing::error_of([&] { return Played(set, offsets, 10, deviations); });
  };
  const Deviation legal{0, 0, 0, Kind::short_cpu, Duration{3}};
  EXPECT_EQ(error({0}, {legal}), "no error");
  EXPECT_THAT(error({0}, {legal, legal}), HasSubstr("given twice"));
  EXPECT_THAT(error({0}, {{0, 4, 0, Kind::late_release, Duration{3}}}),
              HasSubstr("task 't0': job 4: late-release: 3 ns is more than the 2 ns"));
  EXPECT_THAT(error({0}, {{0, 0, 1, Kind::short_cpu}}), HasSubstr("its segment does not exist"));
  EXPECT_THAT(error({0}, {{1}}), HasSubstr("task does not exist"));
  EXPECT_THAT(error({-1}, {}), HasSubstr("an offset must be"));
  EXPECT_THAT(error({0, 0}, {}), HasSubstr("the scenario has 2 tasks and the model 1"));
}

}  // namespace
}  // namespace taktmap::simulation
