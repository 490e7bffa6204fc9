// The part of Layout that keeps the lengths of chains which are no plain sums of responses.

#include "taktmap/search/layout/layout.hpp"

namespace taktmap::search {

void Layout::touch_routes(TaskId task) {
  for (const std::size_t length : problem().routes_through[(*problem().graph)[task].pipeline])
    stale_routes_.add(length);
}

void Layout::settle_routes() {
  for (const std::size_t index : stale_routes_.items()) {
    const Length& length = problem().lengths[index];
    const pipeline::Route& route = length.route.value();
    const auto shuts_out = [this](TaskId a, TaskId b) { return may_shut_out(a, b); };
    const Time time = length.metric == Metric::latency
                          ? route.latency(timeline())
                          : route.metrics(timeline(), shuts_out)[length.metric];
    if (time != latencies_[index]) set_logged(latencies_, index, time, latency_log_);
    meter_->spend(2 + problem().chain_tasks[length.chain].size(),
                  length.metric == Metric::latency ? 2 : 8);
  }
  stale_routes_.clear();
}

// What is not decided yet counts in its favour, so that no decision shortens a chain.
bool Layout::may_shut_out(TaskId producer, TaskId consumer) const {
  if (producer == consumer || (mode_id(producer) != none && mode(producer).away > 0)) return false;
  if (core(producer) == none) return true;
  const JobDemand job = job_demand(producer);
  if (job.suspends || job.blocking > 0 ||
      (job.profile != nullptr && job.profile->context_switch > 0))
    return false;
  return core(consumer) == none ||
         (core(consumer) == core(producer) && position(producer) < position(consumer));
}

}  // namespace taktmap::search
