// What the engines assume of pipelines, and the enumeration on models too large for brute force.

#include <gtest/gtest.h>

#include "support/seeds.hpp"
#include "support/tiny_models.hpp"
#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/search/insertion/options.hpp"
#include "taktmap/search/portfolio/portfolio.hpp"
#include "taktmap/studies/generate/generate.hpp"

namespace taktmap::search {
namespace {

Model any_pipelines(std::uint64_t seed, int fewest_tasks, int most_tasks) {
  return testing::tiny_model(seed, {.fewest_tasks = fewest_tasks,
                                    .most_tasks = most_tasks,
                                    .many_requests = seed % 11 == 0,
                                    .blocking = seed % 3 == 0,
                                    .pipelines = seed % 13 != 0,
                                    .metric_limits = seed % 13 < 2});
}

/// Takes random options in a random order. Returns whether every task got a core that way.
bool fill_at_random(Layout& layout, Meter& meter, Random& random) {
  const Problem& problem = layout.problem();
  const Goal goal = goal_of_at_most(problem, no_deployment);
  OptionFinder finder(layout, meter);
  finder.aim(goal);
  std::vector<Option> options;
  for (std::vector<TaskId> left = ids_below(problem.tasks.size()); !left.empty();) {
    const TaskId task = random.among(left);
    if (!finder.may_decide(task)) continue;
    finder.survey(task, 0, SIZE_MAX, options);
    if (options.empty() || !layout.within(goal)) return false;
    std::vector<Time> before;
    for (std::size_t id = 0; id < problem.lengths.size(); ++id)
      before.push_back(layout.latency(id));
    finder.take(task, random.among(options));
    for (std::size_t id = 0; id < before.size(); ++id) EXPECT_GE(layout.latency(id), before[id]);
    if (layout.core(task) != none) std::erase(left, task);
  }
  return true;
}

void expect_terms_to_add_up(const Model& model, const Deployment& deployment,
                            const Bounds& bounds) {
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    const TaskBound& bound = bounds.tasks[id];
    Duration total =
        model.tasks[id].jitter + bound.own_time() + bound.earlier_work - bound.head_start;
    for (const Preemption& by : preemptions(model, deployment, bounds, id)) total += by.time;
    EXPECT_EQ(total, bound.response) << "task " << id;
  }
  for (ChainId id = 0; id < model.chains.size(); ++id) {
    Duration total;
    for (const ChainStep& step : chain_steps(model, bounds, id)) total += step.wait + step.time;
    EXPECT_EQ(total, bounds.chains[id]) << "chain " << id;
  }
}

// The layout keeps the highest figure that a task has had. So if a decision could lower one, it
// would end above the plain analysis.
TEST(PipelineProofs, NoDecisionLowersABound) {
  std::uint64_t filled = 0;
  const std::uint64_t models = testing::seed_count(6000);
  for (std::uint64_t seed = 0; seed < models && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = any_pipelines(seed, 3, 10);
    const std::atomic<bool> cancel = false;
    Meter meter({}, cancel);
    const Analysis analysis = seed % 5 == 0 ? Analysis::jitter : Analysis::tight;
    const Problem problem = compile(model, analysis, Objective::max_latency, meter);
    if (!problem.placeable() || !problem.graph) continue;
    Layout layout(problem, meter);
    Random random(seed);
    if (!fill_at_random(layout, meter, random)) continue;
    ++filled;
    const Deployment deployment = deployment_of(problem, layout.plan());
    const Bounds bounds = analyze(model, deployment, analysis);
    ASSERT_TRUE(bounds.schedulable());
    for (TaskId id = 0; id < model.tasks.size(); ++id)
      EXPECT_EQ(Duration{layout.response(id)}, bounds.tasks[id].response) << "task " << id;
    for (ChainId id = 0; id < model.chains.size(); ++id)
      EXPECT_EQ(Duration{layout.latency(id)}, bounds.chains[id]) << "chain " << id;
    expect_terms_to_add_up(model, deployment, bounds);
  }
  EXPECT_GT(filled, models / 10);
}

void expect_the_optimum_of_insertion(const Model& model, Objective objective) {
  OptimizeOptions options{.time_limit = std::chrono::minutes(10), .threads = 1};
  const Rules insertion =
      Rules::all_but({Rule::enumeration, Rule::annealing, Rule::insertion_cost});
  const Claim expected = run_portfolio(model, objective, options, insertion);
  if (!expected.deployment) return;
  // One start is poor. The other is often close, so that the bounds prune the most.
  for (const double gap : {1.0, 0.3}) {
    options.gap = gap;
    options.start.reset();
    options.start =
        run_portfolio(model, objective, options, Rules::all_but({Rule::enumeration})).deployment;
    options.gap = 0;
    const Claim claim =
        run_portfolio(model, objective, options,
                      Rules::all_but({Rule::annealing, Rule::insertion, Rule::partition}));
    EXPECT_EQ(claim.effort.stop, Stop::proof);
    EXPECT_LE(claim.value, expected.value * (1 + ratio_tolerance));
    EXPECT_LE(claim.bound, expected.value * (1 + ratio_tolerance));
  }
}

TEST(PipelineProofs, EnumerationFindsTheOptimumOfInsertion) {
  for (std::uint64_t seed = 0; seed < testing::seed_count(150) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Model model = seed % 3 == 1 ? generate({.tasks = 7,
                                                  .seed = seed,
                                                  .cores = 3,
                                                  .offload_share = 0.4,
                                                  .pipelines = 2,
                                                  .executors = seed % 4 == 0 ? 1U : 0U})
                                      : any_pipelines(seed, 6, 7);
    expect_the_optimum_of_insertion(model,
                                    seed % 2 == 0 ? Objective::sum_latency : Objective::sum_ratio);
  }
}

TEST(PipelineThreads, OneAndTwoGiveTheSameProof) {
  const Model model = generate({.tasks = 11, .seed = 2, .cores = 4, .pipelines = 3});
  OptimizeOptions options{.time_limit = std::chrono::minutes(10), .threads = 1};
  const Claim alone = run_portfolio(model, Objective::sum_ratio, options, {});
  options.threads = 2;
  const Claim together = run_portfolio(model, Objective::sum_ratio, options, {});
  EXPECT_EQ(together.effort.stop, Stop::proof);
  EXPECT_GT(together.tally.of(Rule::enumeration), 0);
  EXPECT_EQ(together.deployment, alone.deployment);
}

}  // namespace
}  // namespace taktmap::search
