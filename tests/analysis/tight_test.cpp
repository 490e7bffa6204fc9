#include <gmock/gmock.h>

#include "analysis/ranked.hpp"
#include "analysis/tight_twin.hpp"
#include "support/random_system.hpp"
#include "support/seeds.hpp"

namespace taktmap::testing {
namespace {

using ::testing::Ge;

std::string around(std::int64_t before, std::int64_t request, std::int64_t after,
                   std::int64_t period) {
  return fmt::format("offload: {{A: {{pre: {}, wcet: {}, post: {}}}}}, period: {}", before, request,
                     after, period);
}

/// On a core of its own, with that many requests of one length.
std::string requesting(int count, std::int64_t length, std::int64_t period, int core) {
  std::string segments;
  while (count-- > 0) segments += fmt::format("{{offload: {{A: {{wcet: {}}}}}}},", length);
  return fmt::format("segments: [{}], period: {}, cores: [c_{}]", segments, period, core);
}

Responses under_tight(const std::vector<std::string>& tasks,
                      std::string_view policy = "no-contention") {
  return Ranked(tasks, policy).responses(Analysis::tight);
}

// The cases of Chen et al., "Many suspensions, many problems".
TEST(TightPublished, TheUnifyingFrameworkFindsTheBestVector) {
  EXPECT_EQ(under_tight({offloading(4, 5, 10), offloading(6, 1, 19), plain(4, 50)}),
            (Responses{9, 15, 32}));
}

TEST(TightPublished, ALongSuspensionIsCutAndAShortOneIsNot) {
  const Ranked long_one({plain(2, 5), plain(2, 10), around(1, 5, 1, 15)});
  EXPECT_EQ(long_one.responses(Analysis::jitter), (Responses{2, 4, no_bound}));
  EXPECT_EQ(long_one.responses(Analysis::tight), (Responses{2, 4, 15}));
  EXPECT_EQ(under_tight({plain(2, 5), plain(2, 10), around(1, 1, 1, 15)}), (Responses{2, 4, 9}));
}

TEST(TightPublished, NoBoundIsBelowALegalSchedule) {
  EXPECT_THAT(under_tight({plain(2, 5), plain(2, 10), around(1, 5, 1, 15), plain(3, 1000)}).back(),
              Ge(18));
  EXPECT_EQ(under_tight({plain(1, 4), plain(1, 50), around(1, 2, 3, 100)}).back(), 10);
  EXPECT_EQ(under_tight({plain(5, 10), around(3, 12, 3, 1000) + ", deadline: 28",
                         around(3, 4, 3, 1000) + ", deadline: 35"}),
            (Responses{5, 28, no_bound}));
}

// Their schedule of 22 − 5ε, with ε = 1/10: the second task suspends five times for 1 − ε.
TEST(TightPublished, ManyShortSuspensionsAreNotTakenForOne) {
  std::string segments;
  for (int count = 0; count < 5; ++count) segments += "{offload: {A: {pre: 1, wcet: 9}}},";
  const std::string second = fmt::format("segments: [{} {{wcet: 45}}], period: 200", segments);
  EXPECT_THAT(under_tight({plain(10, 20), second, plain(10, 500)}).back(), Ge(215));
}

TEST(TightWorked, ARareUserTakesOneTurnOfThree) {
  const Ranked system({requesting(3, 2, 100, 0), requesting(1, 10, 100, 1)}, "round-robin");
  EXPECT_EQ(system.responses(Analysis::jitter), (Responses{3 * (10 + 2), 2 + 10}));
  EXPECT_EQ(system.responses(Analysis::tight), (Responses{10 + 3 * 2, 2 + 10}));
}

// With a period of 27, a window of 16 and a response of 12 hold two jobs, and then 26 + 12 do too.
TEST(TightWorked, AFrequentUserTakesMore) {
  EXPECT_EQ(under_tight({requesting(3, 2, 100, 0), requesting(1, 10, 28, 1)}, "round-robin")[0],
            16);
  EXPECT_EQ(under_tight({requesting(3, 2, 100, 0), requesting(1, 10, 27, 1)}, "round-robin")[0],
            26);
}

TEST(TightWorked, ALateUserTakesEveryTurn) {
  EXPECT_EQ(under_tight({requesting(3, 2, 100, 0), requesting(1, 10, 100, 1) + ", deadline: 11"},
                        "round-robin"),
            (Responses{36, no_bound}));
}

TEST(TightWorked, AUserThatEndsEarlyDoesNotComeTwiceInARow) {
  const Ranked system(
      {requesting(1, 10, 100, 0), requesting(1, 5, 100, 1), requesting(1, 3, 100, 2)},
      "fixed-priority");
  EXPECT_EQ(system.responses(Analysis::jitter)[1], 3 + 2 * 10 + 5);
  EXPECT_EQ(system.responses(Analysis::tight)[1], 3 + 10 + 5);
}

TEST(TightWorked, AFullCoreIsSeenAtOnce) {
  EXPECT_EQ(under_tight({plain(2, 2), around(1, 1, 1, 1'000'000'000'000)}),
            (Responses{2, no_bound}));
}

TEST(TightProperties, AgreesWithItsSlowTwin) {
  std::uint64_t lowered = 0;
  const std::uint64_t systems = seed_count(3000);
  for (std::uint64_t seed = 0; seed < systems; ++seed) {
    const RandomSystem system(seed, seed % 2 == 0);
    const Bounds bounds = analyze(system.model, system.deployment, Analysis::tight);
    const auto expected = slow_tight_responses(system.model, system.deployment);
    ASSERT_EQ(bounds.schedulable(), expected.has_value()) << "seed " << seed;
    if (!expected) continue;
    const Bounds loose = analyze(system.model, system.deployment, Analysis::jitter);
    for (TaskId task = 0; task < expected->size(); ++task) {
      ASSERT_EQ(bounds.tasks[task].response->ns(), (*expected)[task]) << "seed " << seed;
      lowered += bounds.tasks[task].response != loose.tasks[task].response ? 1 : 0;
    }
  }
  EXPECT_GE(lowered, systems / 20);
}

// The search's proofs rest on this.
TEST(TightProperties, TakingATaskAwayRaisesNoBound) {
  for (std::uint64_t seed = 0; seed < seed_count(3000); ++seed) {
    RandomSystem system(seed, true);
    const Bounds before = analyze(system.model, system.deployment, Analysis::tight);
    system.model.tasks.pop_back();
    system.deployment.pop_back();
    const Bounds after = analyze(system.model, system.deployment, Analysis::tight);
    for (TaskId task = 0; task < after.tasks.size(); ++task) {
      ASSERT_LE(after.tasks[task].response.value_or(max_time),
                before.tasks[task].response.value_or(max_time))
          << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace taktmap::testing
