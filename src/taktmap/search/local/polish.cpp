#include "taktmap/search/local/polish.hpp"

#include "taktmap/search/local/moves.hpp"

namespace taktmap::search {
namespace {

constexpr std::size_t patience_per_task = 100;
constexpr Work most_polishing = 50 * millisecond;

/// Keeps each move that lowers the ratios at no cost to the goal.
void descend(Layout& layout, const Goal& goal, std::uint64_t seed, Meter& meter) {
  const Problem& problem = layout.problem();
  Random random(seed);
  Moves moves(layout, random);
  meter.allow(most_polishing);
  const std::size_t patience = patience_per_task * problem.tasks.size();
  for (std::size_t idle = 0; idle < patience && !meter.exhausted(); ++idle) {
    meter.spend(1, 200);
    const Layout::Mark mark = layout.mark();
    if (moves.propose(random.below(problem.tasks.size()))) {
      layout.settle();
      double ratios = 0;
      Score objective = 0;
      for (const auto& [task, before, after] : layout.responses_since(mark)) {
        ratios +=
            static_cast<double>(after - before) / static_cast<double>(problem.tasks[task].deadline);
        objective += problem.tasks[task].weight * static_cast<Score>(after - before);
      }
      for (const auto& [length, before, after] : layout.latencies_since(mark))
        objective += problem.weight_of_length(length) * static_cast<Score>(after - before);
      if (ratios <= 0 && objective <= 0 && layout.still_within(goal, mark)) {
        if (ratios < -1e-12) idle = 0;
        layout.commit();
        continue;
      }
    }
    layout.rollback(mark);
  }
}

}  // namespace

Plan polished(const Problem& problem, const Plan& plan, std::uint64_t seed, Meter& meter) {
  Layout layout(problem, meter);
  bool loaded = false;
  try {
    layout.load(plan);
    loaded = true;
    descend(layout, goal_of_at_most(problem, plan.value), seed, meter);
  } catch (const CutShort&) {
    if (!loaded) return plan;
    layout.rollback({});  // To the last commit, where no constraint was broken.
  }
  Plan result = layout.solution();
  return result.value <= plan.value ? result : plan;
}

}  // namespace taktmap::search
