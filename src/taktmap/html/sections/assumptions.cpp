#include <algorithm>

#include "taktmap/explain/wording.hpp"
#include "taktmap/html/sections.hpp"

namespace taktmap::html {
namespace {

std::string_view promise_of(Policy policy) {
  switch (policy) {
    case Policy::round_robin:
      return "one request at a time, each to its end, and the waiting tasks in turn";
    case Policy::fixed_priority:
      return "one request at a time, each to its end, and the waiting task of highest priority "
             "next";
    case Policy::no_contention:
      break;
  }
  return "every request at once and at full speed, however many others it has";
}

void add_accelerators(std::vector<std::string>& all, const Platform& platform) {
  bool queues = false;
  for (const auto& [policy, word] : policy_keywords) {
    std::vector<std::string> names;
    for (const Accelerator& accelerator : platform.accelerators) {
      if (accelerator.policy == policy) names.push_back(accelerator.name);
    }
    if (names.empty()) continue;
    queues = queues || policy != Policy::no_contention;
    all.push_back(fmt::format("{} {} {} ({}).", explain::listed(names),
                              names.size() == 1 ? "runs" : "each run", promise_of(policy), word));
  }
  if (queues) {
    all.emplace_back("The application enforces that order, as GPU drivers do not promise it.");
  }
}

void add_chains(std::vector<std::string>& all, const std::vector<Chain>& chains) {
  if (chains.empty()) return;
  all.emplace_back("The tasks of a chain are strictly periodic.");
  const auto let = std::ranges::count(chains, Communication::let, &Chain::communication);
  if (let < std::ssize(chains)) {
    all.push_back(
        fmt::format("A job reads its input as it starts and writes its output as it ends{}.",
                    let > 0 ? ", except under LET" : ""));
  }
  if (let > 0) {
    all.emplace_back(
        "Under LET a job reads at its arrival and writes at its deadline, and the chain's tasks "
        "first arrive together.");
  }
}

Markup note_table(const std::vector<Note>& notes) {
  std::vector<Row> rows;
  for (const auto kind : {Note::Kind::fault, Note::Kind::assumed, Note::Kind::left_out}) {
    for (const Note& note : notes) {
      if (note.kind == kind) rows.push_back({word_for(kind, note_keywords), note.text});
    }
  }
  return table({{"Import", "name"}, {"Note"}}, rows);
}

}  // namespace

Section assumption_section(const Page& page, const std::vector<Note>& notes) {
  std::vector<std::string> all{
      "The WCETs are true upper bounds, including overheads and contention for memory.",
      "Each task stays on its core, which runs the ready task of highest priority, with "
      "preemption. Other work delays a task by no more than its stated blocking.",
      "A task's jobs arrive at least a period apart, at any offset, and are ready within its "
      "stated jitter."};
  add_accelerators(all, page.model.platform);
  add_chains(all, page.model.chains);
  return {"assumptions", "Assumptions",
          fmt::format("All of this rests on the {} analysis, which is safe but not exact: a task "
                      "without a bound may still meet its deadline. It assumes the following.",
                      word_for(page.result.analysis, analysis_keywords)),
          bullets(all) + note_table(notes)};
}

}  // namespace taktmap::html
