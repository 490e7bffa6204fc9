#include "taktmap/formats/amalthea/read/dependencies.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace taktmap::amalthea {

Dependencies::Dependencies(Reading& reading, ActivityReader& activities, const Handovers& handovers)
    : stimulations(find_stimulations(reading, activities, handovers)),
      precedences(find_precedences(reading, activities, handovers)) {
  std::map<Node, std::vector<Node>> successors;
  std::map<Node, std::size_t> sources_left;
  for (const Node process : reading.processes()) {
    if (!stimulations.contains(process)) continue;
    const std::vector<Node> sources = sources_of(process);
    for (const Node source : sources) successors[source].push_back(process);
    sources_left[process] = sources.size();
    if (sources.empty()) order.push_back(process);
  }
  for (std::size_t done = 0; done < order.size(); ++done) {
    tails[order[done]] = {};
    for (const Node next : successors[order[done]]) {
      if (--sources_left[next] == 0) order.push_back(next);
    }
  }
}

void Dependencies::weigh(std::map<Node, Duration> least_work) {
  work = std::move(least_work);
  for (auto process = order.rbegin(); process != order.rend(); ++process) {
    const auto own = work.find(*process);
    const Tail& after = tails[*process];
    const Tail through{
        std::min(after.work + (own != work.end() ? own->second : Duration{}), max_time),
        after.stages + 1};
    for (const Node source : sources_of(*process)) {
      Tail& tail = tails[source];
      if (std::pair(through.work, through.stages) > std::pair(tail.work, tail.stages))
        tail = through;
    }
  }
}

std::vector<Node> Dependencies::sources_of(Node process) const {
  const auto precedence = precedences.find(process);
  std::vector<Node> sources;
  if (precedence != precedences.end()) sources = precedence->second.setters;
  for (const Firing& firing : stimulations.at(process).firings) sources.push_back(firing.source);
  return sources;
}

std::vector<Node> Dependencies::cycle_before(Node process) const {
  // Each process without a place has a source without one, so following those ends in a cycle.
  std::vector<Node> walk;
  for (std::set<Node> seen; seen.insert(process).second;) {
    walk.push_back(process);
    const std::vector<Node> sources = sources_of(process);
    process = *std::ranges::find_if(sources, [&](Node source) { return !tails.contains(source); });
  }
  walk.erase(walk.begin(), std::ranges::find(walk, process));
  std::reverse(walk.begin() + 1, walk.end());
  return walk;
}

}  // namespace taktmap::amalthea
