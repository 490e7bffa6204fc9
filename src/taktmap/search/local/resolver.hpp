#pragma once

#include <optional>

#include "taktmap/model/random.hpp"
#include "taktmap/search/insertion/insertion_search.hpp"

namespace taktmap::search {

/// Large-neighbourhood search: takes tasks off two or three cores and puts them back exactly.
class Resolver {
 public:
  static constexpr std::size_t most_tasks = 12;

  Resolver(const Problem& problem, std::uint64_t seed, Meter& meter);

  /// Goes on until the meter's slice is used up. Returns a plan if it found one that beats `best`.
  std::optional<Plan> run(const Plan& best);

 private:
  std::optional<Plan> resolve_some(const Plan& plan);

  const Problem& problem_;
  Meter& meter_;
  Random random_;
  InsertionSearch search_;
  Layout layout_;
  double size_ = 6;  ///< How many tasks to take off. It follows what can be solved in time.
};

}  // namespace taktmap::search
