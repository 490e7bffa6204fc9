// A triggered task's deadline counts from its own arrival, so a limit that counts from the timer
// before it needs a chain. Any one path will do: a latency includes the wait at a join.

#include <fmt/core.h>

#include <set>

#include "taktmap/formats/amalthea/read/links.hpp"
#include "taktmap/formats/amalthea/read/system.hpp"
#include "taktmap/model/limits.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

/// By task: whether one that ends later has a limit that is as strict.
std::vector<bool> implied_limits(const Software& software) {
  std::vector<bool> implied(software.tasks.size());
  for (TaskId id = 0; id < software.tasks.size(); ++id) {
    const Timing& timing = software.sources[id].timing;
    if (!timing.path_limit || timing.every > 1 || timing.may_skip) continue;
    for (const TaskId source : software.tasks[id].after) {
      if (source >= implied.size()) continue;
      if (software.sources[source].timing.path_limit >= timing.path_limit) implied[source] = true;
    }
  }
  return implied;
}

}  // namespace

void add_path_limits(System& system, std::vector<Chain>& chains) {
  const Software& software = system.software;
  const std::vector<bool> implied = implied_limits(software);
  std::set<std::string> names;
  for (const Chain& chain : chains) names.insert(canonical(chain.name));
  for (TaskId id = 0; id < software.tasks.size(); ++id) {
    const TaskSource& source = software.sources[id];
    if (!source.timing.path_limit || implied[id]) continue;
    Chain chain{"until " + software.tasks[id].name, path_to(software, id),
                source.timing.path_limit};
    if (chain.tasks.size() > limits::tasks_per_pipeline) return;  // `validate` names that.
    while (!names.insert(canonical(chain.name)).second) chain.name += '_';
    chains.push_back(std::move(chain));
    system.reading.account.read(
        source.node,
        fmt::format("the chain 'until NAME' limits the time from its timer to its end, {}",
                    source.timing.waits ? "which is its response time in the file"
                                        : "so that no activation or event is lost"));
  }
}

}  // namespace taktmap::amalthea
