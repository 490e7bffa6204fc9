#include <fmt/core.h>

#include "taktmap/analysis/pending.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/output/text/sections.hpp"

namespace taktmap::text {

std::string drops(const Model& model, const Assessment& answer, Style style) {
  std::vector<std::string> names;
  for (const Executor& executor : model.executors) {
    for (const TaskId task : executor.tasks) {
      if (most_pending(answer.bounds, task) > 1) names.push_back(quote(model.tasks[task].name));
    }
  }
  if (names.empty()) return "";
  return fmt::format(
      "{} {} may drop messages or skip periods, as the next can arrive within the bound. An "
      "executor's bounds are for the newest data\n",
      style.paint(Tone::faint, "note:"), listed(names));
}

}  // namespace taktmap::text
