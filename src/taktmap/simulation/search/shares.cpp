#include "taktmap/simulation/search/shares.hpp"

#include <algorithm>

#include "taktmap/model/triggers.hpp"

namespace taktmap::simulation {
namespace {

constexpr std::uint64_t most_shares_of_a_round = 4;
// A smaller share would cut its climbs short.
constexpr std::uint64_t steps_of_a_share = 2'000'000;
constexpr std::uint64_t scenarios_of_a_share = 10'000;

/// The positions from `first` up to `end`, out of `all`.
struct Portion {
  std::uint64_t first = 0;
  std::uint64_t end = 0;
  std::uint64_t all = 1;

  /// Those of neighbouring portions add up without a remainder.
  [[nodiscard]] std::uint64_t of(std::uint64_t total) const {
    return static_cast<std::uint64_t>(Wide{total} * end / all - Wide{total} * first / all);
  }
  [[nodiscard]] Portion among(std::uint64_t count) const {
    return {count * first / all, count * end / all, std::max<std::uint64_t>(count, 1)};
  }
  [[nodiscard]] std::span<const std::size_t> in(const std::vector<std::size_t>& list) const {
    return std::span(list).subspan(first, end - first);
  }
};

}  // namespace

Shares::Shares(const Model& model, const SearchOptions& options)
    : seed_(options.seed),
      budget_(options.scenarios.value_or(options.steps)),
      // The stages of a pipeline can be far from their worst cases together.
      fifths_for_chains_(has_pipelines(model) ? 2 : 1),
      tasks_(options.focus) {
  if (tasks_.empty()) tasks_ = ids_below(model.tasks.size());
  for (ChainId id = 0; id < model.chains.size(); ++id) {
    // No scenario changes a chain under LET.
    if (model.chains[id].communication == Communication::implicit) chains_.push_back(id);
  }
  const std::uint64_t worth =
      budget_ / (options.scenarios ? scenarios_of_a_share : steps_of_a_share);
  per_round_ = std::clamp<std::uint64_t>(std::min<std::uint64_t>(worth, tasks_.size()), 1,
                                         most_shares_of_a_round);
  rounds_ = std::max<std::uint64_t>(worth / most_shares_of_a_round, 1);
}

Share Shares::at(std::uint64_t index) const {
  const std::uint64_t round = index / per_round_;
  const std::uint64_t budget = Portion{round, round + 1, rounds_}.of(budget_);
  const std::uint64_t for_random = budget / 6;
  const std::uint64_t for_chains =
      chains_.empty() ? 0 : budget - budget / 5 * (5 - fifths_for_chains_);

  const Portion part{index % per_round_, index % per_round_ + 1, per_round_};
  const Portion tasks = part.among(tasks_.size());
  const Portion chains = part.among(chains_.size());
  return {.seed = seed_ + (index << 32),
          .runs_periodic = index == 0,
          .tasks = tasks.in(tasks_),
          .chains = chains.in(chains_),
          .for_random = part.of(for_random),
          .for_tasks = tasks.of(budget - for_random - for_chains),
          .for_chains = chains.of(for_chains)};
}

}  // namespace taktmap::simulation
