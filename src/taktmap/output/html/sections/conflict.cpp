#include "taktmap/output/html/sections.hpp"
#include "taktmap/output/text/wording.hpp"

namespace taktmap::html {
namespace {

/// "big 1.3 ms, little 1.958 ms": the task's least response on each type that can run it.
std::string alone_text(const Page& page, const Task& task) {
  std::vector<std::string> times;
  const Platform& platform = page.model.platform;
  const CostByType least = task.least_responses(platform);
  for (CoreTypeId type = 0; type < least.size(); ++type) {
    if (!least[type]) continue;
    times.push_back(fmt::format("{} on {}", page.time.up(*least[type]), platform.core_types[type]));
  }
  return listed(times);
}

Markup member_tables(const Page& page, const Model& part) {
  std::vector<Row> tasks;
  for (const Task& task : part.tasks) {
    tasks.push_back({task.name, alone_text(page, task), sources_text(part, task),
                     page.time.down(task.period), page.time.down(task.deadline)});
  }
  std::vector<Row> chains;
  for (const Chain& chain : part.chains) {
    chains.push_back({chain.name, route_text(part, chain),
                      limits_text(chain, [&](Duration limit) { return page.time.down(limit); })});
  }
  std::vector<Row> constraints;
  for (const Constraint& constraint : part.constraints) {
    constraints.push_back({explain::constraint_text(part, constraint)});
  }
  return table({{"Task", "name"},
                {"Alone and at best, it takes"},
                {"After"},
                {"Period", "number"},
                {"Deadline", "number"}},
               tasks) +
         table({{"Chain", "name"}, {"Tasks"}, {"Limit", "number"}}, chains) +
         table({{"Constraint"}}, constraints);
}

Markup remedy_list(const Model& model, const std::vector<explain::Remedy>& remedies) {
  std::vector<std::string> sentences;
  for (const auto& remedy : remedies) sentences.push_back(sentence(remedy_text(model, remedy)));
  return bullets(sentences);
}

}  // namespace

Section conflict_section(const Page& page) {
  const explain::Conflict& conflict = page.explanation.conflict.value();
  Markup body = member_tables(page, conflict.part);
  if (conflict.nearest) {
    body += markup("<h3>The nearest deployment found for these</h3>\n") +
            platform_cards(conflict.part, *conflict.nearest, /*with_idle=*/false) +
            bounds_chart(conflict.part, *conflict.nearest, {});
  }
  return {"conflict", "Conflict", conflict_text(conflict), body};
}

Section remedy_section(const Page& page) {
  const explain::Conflict& conflict = page.explanation.conflict.value();
  Markup body = remedy_list(page.model, page.explanation.remedies);
  if (body.empty()) body = markup("<p>None was found.</p>");
  if (!conflict.remedies.empty()) {
    body += markup("<h3>{}</h3>\n", partial_remedies_text(page.explanation)) +
            remedy_list(conflict.part, conflict.remedies);
  }
  return {"remedies", "Remedies",
          "Any one of these makes the whole model fit. Each was verified by solving.", body};
}

}  // namespace taktmap::html
