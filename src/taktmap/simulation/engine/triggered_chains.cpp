// Chains with triggered tasks. Over a triggered hop a job reads what its message stands for, and
// not what is newest as it starts, so the reads are worked out first.

#include <algorithm>

#include "taktmap/simulation/engine/chain_meter.hpp"

namespace taktmap::simulation {

void ChainMeter::find_steady_states() {
  for (const TaskId id : layout_.trigger_order) {
    Time& steady = steady_from_[id];
    steady = periodic_[id] && !jobs_[id].empty() ? jobs_[id].front().finish : never;
    for (const TaskId source : model_.tasks[id].after)
      steady = std::max(steady, steady_from_[source]);
  }
  steps_ += layout_.trigger_order.size();
}

void ChainMeter::find_reads(TaskId producer, TaskId consumer, Hop& hop) {
  const std::vector<Finished>& written = jobs_[producer];
  hop.input = layout_.input_of(consumer, producer);
  hop.reads.clear();
  const auto sees = [&](std::size_t reader, std::int64_t writer) {
    return hop.input == nobody ? written[writer].finish <= jobs_[consumer][reader].start
                               : ends_[hop.input][writer].job <= numbers_[consumer][reader];
  };
  std::int64_t newest = -1;
  for (std::size_t n = 0; n < jobs_[consumer].size(); ++n) {
    while (newest + 1 < std::ssize(written) && sees(n, newest + 1)) ++newest;
    hop.reads.push_back(newest);
  }
  steps_ += hop.reads.size();
}

void ChainMeter::measure_triggered(const Chain& chain, Lengths& lengths) {
  Time steady = 0;
  for (const TaskId task : chain.tasks) steady = std::max(steady, steady_from_[task]);
  if (steady == never || steps_ >= max_steps) return;
  hops_.resize(std::max(hops_.size(), chain.tasks.size()));
  for (std::size_t hop = 1; hop < chain.tasks.size(); ++hop)
    find_reads(chain.tasks[hop - 1], chain.tasks[hop], hops_[hop]);
  follow_messages_forwards(chain, steady, lengths);
  follow_messages_backwards(chain, steady, lengths);
}

void ChainMeter::follow_messages_forwards(const Chain& chain, Time steady, Lengths& lengths) {
  const std::vector<Finished>& sources = jobs_[chain.tasks.front()];
  for (std::size_t n = 0; n < sources.size() && steps_ < max_steps; ++n) {
    if (sources[n].start < steady) continue;
    steps_ += chain.tasks.size();
    auto carrier = static_cast<std::int64_t>(n);
    bool skipped = false;
    bool lineal = true;  // Past a sampled hop or a join of others, a later job takes the data on.
    for (std::size_t h = 1; h < chain.tasks.size(); ++h) {
      const Hop& hop = hops_[h];
      const TaskId task = chain.tasks[h];
      lineal = lineal && hop.input != nobody &&
               (model_.tasks[task].after.size() == 1 || layout_.tasks[task].matched);
      skipped = skipped || (lineal && ends_[hop.input][carrier].skipped);
      carrier = std::ranges::lower_bound(hop.reads, carrier) - hop.reads.begin();
      if (carrier == std::ssize(hop.reads)) return;
    }
    const Time written = jobs_[chain.tasks.back()][carrier].finish;
    if (!skipped) lengthen(lengths, Metric::latency, {sources[n].arrival, written});
    lengthen(lengths, Metric::reduced_reaction_time, {sources[n].start, written});
    if (n > 0 && sources[n - 1].start >= steady)
      lengthen(lengths, Metric::reaction_time, {sources[n - 1].start, written});
  }
}

void ChainMeter::follow_messages_backwards(const Chain& chain, Time steady, Lengths& lengths) {
  const std::vector<Finished>& outputs = jobs_[chain.tasks.back()];
  for (std::size_t n = outputs.size(); n-- > 0 && steps_ < max_steps;) {
    steps_ += chain.tasks.size();
    auto carrier = static_cast<std::int64_t>(n);
    for (std::size_t h = chain.tasks.size() - 1; h > 0; --h) {
      carrier = hops_[h].reads[carrier];
      if (carrier < 0) return;
    }
    const Time read = jobs_[chain.tasks.front()][carrier].start;
    if (read < steady) return;
    lengthen(lengths, Metric::reduced_data_age, {read, outputs[n].finish});
    if (n + 1 < outputs.size()) lengthen(lengths, Metric::data_age, {read, outputs[n + 1].finish});
  }
}

}  // namespace taktmap::simulation
