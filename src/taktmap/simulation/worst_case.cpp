#include "taktmap/simulation/worst_case.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <map>
#include <mutex>
#include <utility>

#include "taktmap/model/validation.hpp"
#include "taktmap/simulation/search/climber.hpp"

namespace taktmap::simulation {
namespace {

/// Runs the shares on threads, and merges their findings in the shares' order.
class Crew {
 public:
  Crew(const Layout& layout, const SearchOptions& options)
      : layout_(layout), options_(options), shares_(layout.model, options) {}

  Findings run() && {
    std::vector<std::future<void>> helpers;
    try {
      while (helpers.size() + 1 < std::min<std::uint64_t>(options_.threads, shares_.count())) {
        helpers.push_back(
            std::async(std::launch::async, [this] { work([this] { return stopped_.load(); }); }));
      }
      work([this] { return ask(); });
      for (std::future<void>& helper : helpers) {
        while (helper.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) ask();
        helper.get();
      }
    } catch (...) {
      stopped_ = true;  // The helpers are waited for.
      throw;
    }
    merged_.cancelled = merged_.cancelled || next_to_merge_ < shares_.count();
    return std::move(merged_);
  }

 private:
  bool ask() {
    if (!stopped_ && options_.cancelled && options_.cancelled()) stopped_ = true;
    return stopped_;
  }

  void work(const std::function<bool()>& cancelled) {
    do {
      const std::uint64_t index = next_++;
      if (index >= shares_.count()) return;
      hand_in(index, climb_through(layout_, options_, shares_.at(index), cancelled));
    } while (!stopped_);
  }

  void hand_in(std::uint64_t index, Findings findings) {
    const std::scoped_lock lock(mutex_);
    waiting_.emplace(index, std::move(findings));
    while (const auto next = waiting_.extract(next_to_merge_)) {
      merged_.merge(next.mapped());
      ++next_to_merge_;
    }
  }

  const Layout& layout_;
  const SearchOptions& options_;
  Shares shares_;
  std::atomic<std::uint64_t> next_ = 0;
  std::atomic<bool> stopped_ = false;

  std::mutex mutex_;
  std::map<std::uint64_t, Findings> waiting_;
  std::uint64_t next_to_merge_ = 0;
  Findings merged_;
};

/// Longer, or as long with fewer deviations.
bool outdoes(std::optional<Duration> observed, const Scenario& scenario, const Worst& worst) {
  if (!observed || observed < worst.observed) return false;
  return observed > worst.observed ||
         scenario.deviations.size() < worst.scenario->deviations.size();
}

/// Without the idle time before its first arrival, and what lies beyond the run's end.
Scenario trimmed(Scenario scenario, const Observation& seen) {
  for (auto& offset : scenario.offsets) {
    // That of a triggered task stays zero.
    if (offset) offset = std::max(*offset - seen.begin, Duration{});
  }
  scenario.length = seen.end - seen.begin;
  return scenario;
}

}  // namespace

void Findings::add(const Scenario& scenario, const Observation& seen) {
  ++scenarios;
  steps += seen.steps;
  tasks.resize(seen.responses.size());
  chains.resize(seen.chains.size());
  std::shared_ptr<Scenario> kept;
  const auto keep = [&](Worst& worst, std::optional<Duration> observed) {
    if (!outdoes(observed, scenario, worst)) return;
    if (!kept) kept = std::make_shared<Scenario>(trimmed(scenario, seen));
    worst = {observed, kept};
  };
  for (TaskId id = 0; id < tasks.size(); ++id) keep(tasks[id], seen.responses[id]);
  for (ChainId id = 0; id < chains.size(); ++id) {
    for (const auto& [metric, word] : metric_keywords) {
      keep(chains[id][metric], seen.chains[id][metric]);
    }
  }
}

void Findings::merge(const Findings& other) {
  scenarios += other.scenarios;
  steps += other.steps;
  cancelled = cancelled || other.cancelled;
  tasks.resize(other.tasks.size());
  chains.resize(other.chains.size());
  const auto keep = [](Worst& worst, const Worst& rival) {
    if (rival.observed && outdoes(rival.observed, *rival.scenario, worst)) worst = rival;
  };
  for (TaskId id = 0; id < tasks.size(); ++id) keep(tasks[id], other.tasks[id]);
  for (ChainId id = 0; id < chains.size(); ++id) {
    for (const auto& [metric, word] : metric_keywords) {
      keep(chains[id][metric], other.chains[id][metric]);
    }
  }
}

Findings find_worst(const Model& model, const Deployment& deployment,
                    const SearchOptions& options) {
  taktmap::validate(model);
  taktmap::validate(model, deployment);
  for (const TaskId task : options.focus) {
    if (task >= model.tasks.size()) throw InputError("a task to focus on does not exist");
  }
  const Layout layout(model, deployment);
  return Crew(layout, options).run();
}

}  // namespace taktmap::simulation
