#include "soundness/campaign.hpp"

#include <gtest/gtest.h>

#include <map>

#include "soundness/blocking_shortcuts.hpp"
#include "soundness/pipeline_shortcuts.hpp"
#include "soundness/shortcuts.hpp"
#include "support/seeds.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/output/text/outcome.hpp"

namespace taktmap::soundness {
namespace {

TEST(Soundness, NoScheduleExceedsABound) {
  const std::vector<Contender> contenders = every_analysis();
  const Campaign campaign{.systems = testing::seed_count(4'000)};
  const Standings standings = run_campaign(campaign, contenders);
  for (std::size_t c = 0; c < contenders.size(); ++c) {
    SCOPED_TRACE(contenders[c].name);
    const Tally& tally = standings.tallies[c];
    if (const auto& found = tally.first) {
      ADD_FAILURE() << "seed " << found->seed << ": "
                    << trial::excess_text(small_system(found->seed).model, found->excess);
    }
    // Silence means little unless the schedules come close.
    EXPECT_GT(tally.responses.compared, campaign.systems / 2);
    EXPECT_GT(tally.responses.reached, tally.responses.compared / 4);
    EXPECT_GT(tally.chains.reached, tally.chains.compared / 10);
  }
  const Count gains = standings.tallies.back().gains;
  EXPECT_GT(gains.compared, campaign.systems / 4);
  EXPECT_GT(gains.reached, gains.compared / 20);
}

TEST(Soundness, NoScheduleExceedsABoundWhereTasksBlock) {
  const std::vector<Contender> contenders{contender_for(Analysis::jitter),
                                          contender_for(Analysis::tight)};
  const Campaign campaign{.systems = testing::seed_count(4'000), .family = blocking_system};
  for (const Tally& tally : run_campaign(campaign, contenders).tallies) {
    if (const auto& found = tally.first) {
      ADD_FAILURE() << "seed " << found->seed << ": "
                    << trial::excess_text(blocking_system(found->seed).model, found->excess);
    }
    EXPECT_GT(tally.responses.compared, campaign.systems);
    EXPECT_GT(tally.responses.reached, tally.responses.compared / 20);
  }
}

TEST(Soundness, WithoutAShortcutThePlantedAnalysisIsJitter) {
  for (std::uint64_t seed = 0; seed < testing::seed_count(1'000); ++seed) {
    const System system = small_system(seed);
    const trial::Promises twin = planted(Shortcut::none).promises(system).value();
    const trial::Promises real = contender_for(Analysis::jitter).promises(system).value();
    ASSERT_EQ(twin.responses, real.responses) << "seed " << seed;
    ASSERT_EQ(twin.chains, real.chains) << "seed " << seed;
  }
}

class PlantedShortcut : public ::testing::TestWithParam<Keyword<Shortcut>> {};

TEST_P(PlantedShortcut, IsCaught) {
  const Standings standings =
      run_campaign({.systems = 20'000, .steps = 2'500, .until_refuted = true},
                   {contender_for(Analysis::jitter), planted(GetParam().value)});
  EXPECT_EQ(standings.tallies[0].refuted, 0);
  EXPECT_EQ(standings.tallies[1].refuted, 1);
}

INSTANTIATE_TEST_SUITE_P(
    Soundness, PlantedShortcut,
    ::testing::ValuesIn(std::vector<Keyword<Shortcut>>{
        {Shortcut::suspension_as_jitter, "SuspensionAsJitter"},
        {Shortcut::no_accelerator_blocking, "NoAcceleratorBlocking"},
        {Shortcut::round_robin_one_short, "RoundRobinOneShort"},
        {Shortcut::no_accelerator_jitter, "NoAcceleratorJitter"},
        {Shortcut::blocking_only_once, "BlockingOnlyOnce"},
        {Shortcut::spinning_costs_others_nothing, "SpinningCostsOthersNothing"},
        {Shortcut::no_release_jitter_above, "NoReleaseJitterAbove"},
        {Shortcut::saving_despite_suspension, "SavingDespiteSuspension"},
        {Shortcut::saving_despite_release_jitter, "SavingDespiteReleaseJitter"},
        {Shortcut::let_as_implicit, "LetAsImplicit"}}),
    [](const auto& test) { return std::string(test.param.word); });

TEST(Soundness, WithoutAShortcutThePlantedBlockingIsThatOfJitter) {
  std::uint64_t compared = 0;
  const std::uint64_t systems = testing::seed_count(3'000);
  for (std::uint64_t seed = 0; seed < systems; ++seed) {
    const System system = blocking_system(seed);
    const auto twin = planted(BlockingShortcut::none).promises(system);
    if (!twin) continue;
    ++compared;
    ASSERT_EQ(twin->responses, contender_for(Analysis::jitter).promises(system).value().responses)
        << "seed " << seed;
  }
  EXPECT_GT(compared, systems / 2);
}

class PlantedBlockingShortcut : public ::testing::TestWithParam<Keyword<BlockingShortcut>> {};

TEST_P(PlantedBlockingShortcut, IsCaught) {
  const Standings standings = run_campaign(
      {.systems = 20'000, .steps = 2'500, .until_refuted = true, .family = blocking_system},
      {contender_for(Analysis::jitter), planted(GetParam().value)});
  EXPECT_EQ(standings.tallies[0].refuted, 0);
  EXPECT_EQ(standings.tallies[1].refuted, 1);
}

INSTANTIATE_TEST_SUITE_P(
    Soundness, PlantedBlockingShortcut,
    ::testing::ValuesIn(std::vector<Keyword<BlockingShortcut>>{
        {BlockingShortcut::blocked_only_once, "BlockedOnlyOnce"},
        {BlockingShortcut::first_job_alone, "FirstJobAlone"},
        {BlockingShortcut::ceiling_forgotten, "CeilingForgotten"},
        {BlockingShortcut::spinning_left_out_of_interference, "SpinningLeftOutOfInterference"},
        {BlockingShortcut::inheritance_as_ceiling, "InheritanceAsCeiling"},
        {BlockingShortcut::last_run_window_half_open, "LastRunWindowHalfOpen"},
        {BlockingShortcut::last_run_safe_from_interrupts, "LastRunSafeFromInterrupts"},
        {BlockingShortcut::one_switch_a_job, "OneSwitchAJob"},
        {BlockingShortcut::equals_do_not_interfere, "EqualsDoNotInterfere"}}),
    [](const auto& test) { return std::string(test.param.word); });

Campaign pipelines_up_to(std::uint64_t systems) {
  Campaign campaign = pipeline_campaign;
  campaign.systems = systems;
  return campaign;
}

TEST(Soundness, NoScheduleExceedsABoundInPipelines) {
  const Campaign campaign = pipelines_up_to(testing::seed_count(2'000));
  const Standings standings =
      run_campaign(campaign, {contender_for(Analysis::jitter), contender_for(Analysis::tight)});
  for (const Tally& tally : standings.tallies) {
    if (const auto& found = tally.first) {
      ADD_FAILURE() << "seed " << found->seed << ": "
                    << trial::excess_text(pipeline_system(found->seed).model, found->excess);
    }
    EXPECT_EQ(tally.first_loss, std::nullopt);
    EXPECT_GT(tally.responses.compared, 2 * campaign.systems);
    EXPECT_GT(tally.responses.reached, tally.responses.compared / 10);
    EXPECT_GT(tally.chains.compared, 2 * campaign.systems);
    EXPECT_GT(tally.chains.reached, tally.chains.compared / 50);
  }
}

// Silence about a key means little unless tasks that have it also have a bound.
TEST(Soundness, PipelinesHaveBoundsWithEveryKey) {
  std::map<std::string, int> counts;
  for (std::uint64_t seed = 0; seed < 1'000; ++seed) {
    const auto [model, deployment] = pipeline_system(seed);
    const Bounds bounds = analyze(model, deployment, Analysis::tight);
    const std::vector<bool> matched = matched_joins(model);
    const auto executors = executors_by_task(model);
    for (TaskId id = 0; id < model.tasks.size(); ++id) {
      const Task& task = model.tasks[id];
      if (!bounds.tasks[id].response || (!task.triggered() && !executors[id])) continue;
      for (const auto& [key, has] : std::initializer_list<std::pair<std::string, bool>>{
               {"any", task.joins(Join::any)},
               {"matched", matched[id]},
               {"latch", task.joins(Join::all) && !matched[id]},
               {"every", task.every > 1},
               {"bcet", task.bcet > Duration{}},
               {"jitter", task.jitter > Duration{}},
               {"blocking", task.blocking > Duration{}},
               {"suspension", bounds.tasks[id].suspensions > 0},
               {"locks", !task.locks.empty()},
               {"limited preemption", !task.fully_preemptive()},
               {"backlog", bounds.tasks[id].response > task.period}}) {
        counts[key + (executors[id] ? " in a callback" : " in a thread")] += has ? 1 : 0;
      }
    }
  }
  EXPECT_EQ(counts.size(), 22);
  for (const auto& [key, count] : counts) EXPECT_GE(count, 10) << key;
}

class PlantedPipelineShortcut : public ::testing::TestWithParam<Keyword<PipelineShortcut>> {};

TEST_P(PlantedPipelineShortcut, IsCaught) {
  Campaign campaign = pipelines_up_to(5'000);
  campaign.until_refuted = true;
  const Standings standings =
      run_campaign(campaign, {planted(PipelineShortcut::none), planted(GetParam().value)});
  EXPECT_EQ(standings.tallies[0].refuted, 0);
  EXPECT_EQ(standings.tallies[1].refuted, 1);
}

INSTANTIATE_TEST_SUITE_P(Soundness, PlantedPipelineShortcut,
                         ::testing::ValuesIn(std::vector<Keyword<PipelineShortcut>>{
                             {PipelineShortcut::overstated_best_case, "OverstatedBestCase"},
                             {PipelineShortcut::no_jitter_passed_on, "NoJitterPassedOn"},
                             {PipelineShortcut::short_branch_of_a_join, "ShortBranchOfAJoin"},
                             {PipelineShortcut::one_executor_round, "OneExecutorRound"},
                             {PipelineShortcut::pushed_work_forgotten, "PushedWorkForgotten"}}),
                         [](const auto& test) { return std::string(test.param.word); });

}  // namespace
}  // namespace taktmap::soundness
