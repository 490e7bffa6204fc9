#include "taktmap/analysis/failures.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/model/duration_text.hpp"

namespace taktmap {

std::string violation_text(const Model& model, const Assessment& answer,
                           const Violation& violation) {
  const auto core_of = [&](TaskId task) -> const std::string& {
    return model.platform.cores[answer.deployment[task].core].name;
  };
  if (violation.kind == Violation::Kind::core_not_allowed) {
    return fmt::format("{} is on {}, which is not among its allowed cores",
                       model.tasks[violation.index].name, core_of(violation.index));
  }
  if (violation.kind == Violation::Kind::chain_limit) {
    const Chain& chain = model.chains[violation.index];
    const auto latency =
        chain_metric(model, answer.deployment, answer.bounds, violation.index, violation.metric);
    return fmt::format("chain {} {}, and its {} is {}", chain.name,
                       latency ? "may take " + to_string(*latency) : "has no bound",
                       word_for(violation.metric, limit_keywords),
                       to_string(chain.limit(violation.metric).value()));
  }
  const std::string pair =
      fmt::format("{} and {}", model.tasks[violation.task].name, model.tasks[violation.other].name);
  if (violation.kind == Violation::Kind::lock) {
    const Lock& lock = model.locks[violation.index];
    return fmt::format("{} share the {} lock {}, so they must be on one core, and are on {} and {}",
                       pair, traits_of(lock.protocol).word, lock.name, core_of(violation.task),
                       core_of(violation.other));
  }
  const bool interrupt = violation.kind == Violation::Kind::interrupt;
  if (interrupt || model.constraints[violation.index].kind == Constraint::Kind::above) {
    return fmt::format("{}{} must be above {}, and their priorities are {} and {}",
                       interrupt ? "the interrupt " : "", model.tasks[violation.task].name,
                       model.tasks[violation.other].name,
                       answer.deployment[violation.task].priority,
                       answer.deployment[violation.other].priority);
  }
  if (model.constraints[violation.index].kind == Constraint::Kind::apart) {
    return fmt::format("{} must be apart, and both are on {}", pair, core_of(violation.task));
  }
  return fmt::format("{} must be together, and are on {} and {}", pair, core_of(violation.task),
                     core_of(violation.other));
}

std::vector<TaskId> missed_tasks(const Assessment& answer) {
  std::vector<TaskId> missed = by_priority(answer.deployment);
  std::erase_if(missed, [&](TaskId task) { return !answer.bounds.tasks[task].miss; });
  std::stable_partition(missed.begin(), missed.end(), [&](TaskId task) {
    return answer.bounds.tasks[task].miss.value().cause != Miss::Cause::other_task;
  });
  return missed;
}

}  // namespace taktmap
