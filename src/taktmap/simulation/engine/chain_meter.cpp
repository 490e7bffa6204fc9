// Immediate forward and backward job chains, as Dürr et al. and Günzel et al. define them.

#include "taktmap/simulation/engine/chain_meter.hpp"

#include <algorithm>

namespace taktmap::simulation {
namespace {

Time read_time(const Chain& chain, const ChainMeter::Finished& job) {
  return chain.communication == Communication::let ? job.arrival : job.start;
}

}  // namespace

ChainMeter::ChainMeter(const Layout& layout)
    : layout_(layout),
      model_(layout.model),
      jobs_(layout.tasks.size()),
      periodic_(layout.tasks.size()),
      peaks_(layout.model.chains.size()),
      numbers_(layout.successors.size()),
      ends_(layout.inputs),
      steady_from_(layout.successors.size()) {}

void ChainMeter::clear() {
  for (std::vector<std::int64_t>& numbers : numbers_) numbers.clear();
  for (std::vector<Joins::Effect>& ends : ends_) ends.clear();
  for (std::vector<Finished>& jobs : jobs_) jobs.clear();
}

std::uint64_t ChainMeter::measure(const Scenario& scenario, Observation& seen) {
  if (model_.chains.empty()) return 0;
  periodic_.assign(periodic_.size(), true);
  for (const Deviation& deviation : scenario.deviations) {
    if (deviation.kind == Deviation::Kind::late_arrival) periodic_[deviation.task] = false;
  }
  steps_ = 0;
  find_steady_states();
  const auto triggered = [&](TaskId task) { return layout_.tasks[task].triggered(); };
  for (ChainId id = 0; id < model_.chains.size(); ++id) {
    const Chain& chain = model_.chains[id];
    measured_ = id;
    steps_ += chain.tasks.size();
    if (layout_.pipelines && std::ranges::any_of(chain.tasks, triggered)) {
      measure_triggered(chain, seen.chains[id]);
    } else if (const auto warm = warm_from(chain, scenario)) {
      follow_forwards(chain, *warm, seen.chains[id]);
      follow_backwards(chain, seen.chains[id]);
    }
  }
  return steps_ / 4;  // A hop costs far less than an event.
}

std::optional<Time> ChainMeter::warm_from(const Chain& chain, const Scenario& scenario) const {
  Time warm = 0;
  for (const TaskId task : chain.tasks) {
    const std::optional<Duration> offset = scenario.offsets[task];
    if (!offset || !periodic_[task]) return std::nullopt;
    if (chain.communication == Communication::let && offset != scenario.offsets[chain.tasks[0]]) {
      return std::nullopt;
    }
    warm = std::max(warm, offset->ns());
  }
  return warm;
}

Time ChainMeter::write_time(const Chain& chain, TaskId task, const Finished& job) const {
  if (chain.communication == Communication::implicit) return job.finish;
  return std::max(job.finish, job.arrival + model_.tasks[task].deadline.ns());
}

void ChainMeter::follow_forwards(const Chain& chain, Time warm, Lengths& lengths) {
  const std::vector<Finished>& sources = jobs_[chain.tasks.front()];
  for (std::size_t n = 0; n < sources.size() && steps_ < max_steps; ++n) {
    if (sources[n].arrival < warm) continue;
    steps_ += chain.tasks.size();
    Time written = write_time(chain, chain.tasks.front(), sources[n]);
    for (std::size_t hop = 1; hop < chain.tasks.size(); ++hop) {
      const std::vector<Finished>& jobs = jobs_[chain.tasks[hop]];
      const auto reader = std::ranges::partition_point(
          jobs, [&](const Finished& job) { return read_time(chain, job) < written; });
      if (reader == jobs.end()) return;
      written = write_time(chain, chain.tasks[hop], *reader);
    }
    lengthen(lengths, Metric::latency, {sources[n].arrival, written});
    lengthen(lengths, Metric::reduced_reaction_time, {read_time(chain, sources[n]), written});
    if (n > 0)
      lengthen(lengths, Metric::reaction_time, {read_time(chain, sources[n - 1]), written});
  }
}

void ChainMeter::follow_backwards(const Chain& chain, Lengths& lengths) {
  const TaskId last = chain.tasks.back();
  const std::vector<Finished>& outputs = jobs_[last];
  for (std::size_t n = outputs.size(); n-- > 0 && steps_ < max_steps;) {
    steps_ += chain.tasks.size();
    Time read = read_time(chain, outputs[n]);
    for (std::size_t hop = chain.tasks.size() - 1; hop-- > 0;) {
      const TaskId task = chain.tasks[hop];
      const auto unwritten = std::ranges::partition_point(
          jobs_[task], [&](const Finished& job) { return write_time(chain, task, job) <= read; });
      if (unwritten == jobs_[task].begin()) return;
      read = read_time(chain, *(unwritten - 1));
    }
    lengthen(lengths, Metric::reduced_data_age, {read, write_time(chain, last, outputs[n])});
    if (n + 1 < outputs.size()) {
      lengthen(lengths, Metric::data_age, {read, write_time(chain, last, outputs[n + 1])});
    }
  }
}

}  // namespace taktmap::simulation
