#include <algorithm>
#include <cstdlib>

#include "taktmap/output/html/sections.hpp"
#include "taktmap/output/text/wording.hpp"

namespace taktmap::html {
namespace {

using explain::Slack;
using explain::Subject;

Row slack_row(const Page& page, const Slack& slack) {
  const std::int64_t change = slack.factor.value() - explain::unit_factor;
  const double share = static_cast<double>(std::abs(change)) / explain::unit_factor;
  Bar bar;
  bar.part(change < 0 ? "blocking" : "room", share);
  if (share > 1) bar.mark("beyond", 1);
  const bool plain = slack.subject.kind == Subject::Kind::task;
  return {markup("{} <em>{}</em>", subject_name(page.model, slack.subject),
                 plain ? "" : word_for(slack.subject.kind, explain::subject_keywords)),
          bar.render(), markup("<strong>{}</strong>", slack_text(slack)),
          slack.growth ? page.time.down(*slack.growth) : "",
          slack.breaks ? requirement_text(page.model, *slack.breaks) : ""};
}

Markup slack_table(std::string_view title, const std::vector<Row>& rows, bool sound) {
  return table({{title, "name"},
                {"0 to 100 %", "gauge"},
                {"Change", "number"},
                {"A job", "number"},
                {sound ? "One step more breaks" : "One step less breaks", "remark"}},
               rows);
}

}  // namespace

Section slack_section(const Page& page) {
  std::vector<Slack> all = page.explanation.slack;
  const auto tasks_covered = std::ranges::count(
      all, Subject::Kind::task, [](const Slack& slack) { return slack.subject.kind; });
  const std::size_t in_vain = std::erase_if(all, [](const Slack& slack) { return !slack.factor; });
  // Cores and accelerators share a table, which is folded, so the tightest of both come first.
  std::ranges::stable_sort(all, {}, [](const Slack& slack) {
    return std::pair(slack.subject.kind != Subject::Kind::system,
                     std::abs(slack.factor.value() - explain::unit_factor));
  });
  std::vector<Row> resources;
  std::vector<Row> tasks;
  for (const Slack& slack : all) {
    (slack.subject.kind == Subject::Kind::task ? tasks : resources)
        .push_back(slack_row(page, slack));
  }
  const bool sound = page.answer().bounds.schedulable();
  Markup body = slack_table("Resource", resources, sound) + slack_table("Task", tasks, sound);
  if (in_vain > 0) body += caption(explain::in_vain_text(in_vain));
  if (tasks_covered > 0 && tasks_covered < std::ssize(page.model.tasks)) {
    body +=
        caption(markup("This covers {} of the {} tasks, chosen for their load on tight cores. "
                       "<code>taktmap explain</code> gives the others.",
                       tasks_covered, page.model.tasks.size()));
  }
  return {"slack", "Slack",
          sound ? "How far WCETs can grow under this deployment, in steps of 0.1 %. Each line "
                  "stands alone: two cannot be used up together."
                : "How far WCETs must shrink for this deployment to hold, in steps of 0.1 %. Each "
                  "line is enough by itself.",
          body};
}

Section offload_section(const Page& page) {
  std::vector<Row> rows;
  for (const explain::Alternative& other : page.explanation.alternatives) {
    const Place now = page.answer().deployment[other.task].places[other.segment];
    rows.push_back({explain::segment_text(page.model, other.task, other.segment),
                    explain::place_text(page.model, now),
                    explain::place_text(page.model, other.place),
                    in_place_text(page.model, page.result, other),
                    redeployed_text(page.result, other.redeployed)});
  }
  return {
      "offloads", "Offloads", "What another place for each segment would cost.",
      table({{"Task", "name"}, {"Now"}, {"Instead"}, {"All else kept"}, {"All else chosen anew"}},
            rows)};
}

}  // namespace taktmap::html
