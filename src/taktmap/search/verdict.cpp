#include "taktmap/search/verdict.hpp"

#include <utility>

namespace taktmap::search {

Result verdict_on(const Model& model, Objective objective, const OptimizeOptions& options,
                  Claim claim) {
  return confirmed(model, objective, options,
                   {std::move(claim.deployment), claim.value, claim.bound, claim.effort});
}

}  // namespace taktmap::search
