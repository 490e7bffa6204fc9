#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "taktmap/model/text.hpp"
#include "taktmap/output/text/figures.hpp"
#include "taktmap/output/text/outcome.hpp"
#include "taktmap/output/text/reasons.hpp"
#include "taktmap/output/text/table.hpp"

namespace taktmap::trial {
namespace {

using simulation::Metric;
using Row = std::vector<Table::Cell>;

/// Adds the observation, the bound, how much of it was reached, the limit and a remark.
Row compared(Row row, const TimeFormat& time, std::optional<Duration> observed,
             std::optional<Duration> bound, std::optional<Duration> limit) {
  row.push_back({observed ? time.up(*observed) : "-"});
  row.push_back(bound ? Table::Cell{time.up(*bound)} : Table::Cell{"no bound", Tone::bad});
  row.push_back({observed && bound > Duration{} ? percent(ratio(*observed, *bound)) : ""});
  row.push_back({limit ? time.down(*limit) : ""});
  if (bound && observed > bound) {
    row.push_back({"above its bound", Tone::bad});
  } else if (limit && observed > limit) {
    row.push_back({"missed", Tone::bad});
  }
  return row;
}

std::string task_table(const Model& model, const Outcome& outcome, Style style) {
  const TimeFormat time(model);
  Table table({{"task"},
               {"observed", right},
               {"bound", right},
               {"reached", right},
               {"deadline", right},
               {""}});
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    table.add(compared({{model.tasks[id].name, Tone::strong}}, time,
                       outcome.findings.tasks[id].observed, outcome.promises.responses[id],
                       model.tasks[id].deadline));
  }
  return table.render(style) + '\n';
}

std::string chain_table(const Model& model, const Outcome& outcome, Style style) {
  if (model.chains.empty()) return "";
  const TimeFormat time(model);
  Table table({{"chain"},
               {"metric"},
               {"observed", right},
               {"bound", right},
               {"reached", right},
               {"limit", right},
               {""}});
  bool any_let = false;
  for (ChainId id = 0; id < model.chains.size(); ++id) {
    const Chain& chain = model.chains[id];
    const bool let = chain.communication == Communication::let;
    any_let = any_let || let;
    Table::Cell name{chain.name + (let ? " (LET)" : ""), Tone::strong};
    for (const auto& [metric, word] : metric_keywords) {
      const bool telling = metric != Metric::reduced_reaction_time && metric != Metric::data_age;
      if (!telling && !chain.limit(metric)) continue;
      table.add(compared({std::exchange(name, {}), {metric_name(metric)}}, time,
                         outcome.findings.chains[id][metric].observed,
                         outcome.promises.chains[id][metric], chain.limit(metric)));
    }
  }
  return table.render(style) + (any_let ? "LET chains assume zero offsets.\n\n" : "\n");
}

std::string finding(const Model& model, const Outcome& outcome) {
  if (outcome.verdict() == Verdict::bound_exceeded) return "this is a bug in taktmap";
  if (!outcome.analysed) return "the analysis did not end";
  if (outcome.guaranteed) return "no observation is above its bound";
  std::size_t deadlines = 0;
  std::size_t limits = 0;
  for (TaskId id = 0; id < model.tasks.size(); ++id) {
    if (outcome.findings.tasks[id].observed > model.tasks[id].deadline) ++deadlines;
  }
  for (ChainId id = 0; id < model.chains.size(); ++id) {
    for (const auto& [metric, word] : metric_keywords) {
      const auto limit = model.chains[id].limit(metric);
      if (limit && outcome.findings.chains[id][metric].observed > limit) ++limits;
    }
  }
  std::vector<std::string> missed;
  if (deadlines > 0) missed.push_back(counted(deadlines, "deadline"));
  if (limits > 0) missed.push_back(counted(limits, "chain limit"));
  if (!missed.empty()) return fmt::format("legal schedules miss {}", join(missed, " and "));
  return "no miss was seen, but not every requirement is guaranteed; 'taktmap analyze' says why";
}

std::string circumstances(const Outcome& outcome) {
  const std::string text = text::basis(outcome.analysis, outcome.policy, outcome.wcet_scale);
  if (!outcome.seed) return text + ", one scenario replayed";
  const std::string_view cut =
      outcome.stop == Stop::interrupt ? "interrupted after " : "stopped by the time limit after ";
  return fmt::format("{}, {}{}, seed {}", text, outcome.stop ? cut : "",
                     counted(outcome.findings.scenarios, "scenario"), *outcome.seed);
}

}  // namespace

std::string excess_text(const Model& model, const Excess& excess) {
  const std::string subject =
      excess.metric ? fmt::format("the {} of chain {}", metric_name(*excess.metric),
                                  quote(model.chains[excess.index].name))
                    : fmt::format("the response of task {}", quote(model.tasks[excess.index].name));
  return fmt::format("{} reached {}, and its bound is {}", subject,
                     to_string(excess.worst.observed.value()), to_string(excess.bound));
}

std::string outcome_text(const Model& model, const Outcome& outcome, Style style) {
  std::string text;
  if (outcome.analysed)
    text = task_table(model, outcome, style) + chain_table(model, outcome, style);
  for (const Excess& excess : excesses(outcome.promises, outcome.findings)) {
    text += excess_text(model, excess) + '\n';
  }
  const Verdict verdict = outcome.verdict();
  return text + fmt::format("{}: {} {}\n",
                            style.paint(verdict == Verdict::schedulable ? Tone::good : Tone::bad,
                                        word_for(verdict, verdict_keywords)),
                            finding(model, outcome),
                            style.paint(Tone::faint, '(' + circumstances(outcome) + ')'));
}

}  // namespace taktmap::trial
