#include <algorithm>

#include "taktmap/analysis/chains/metrics.hpp"
#include "taktmap/model/triggers.hpp"
#include "taktmap/output/html/sections.hpp"
#include "taktmap/output/text/measures.hpp"
#include "taktmap/studies/explain/breakdown.hpp"

namespace taktmap::html {
namespace {

/// One scale for all bars. A limit far beyond every latency is not allowed to flatten them.
Duration chain_scale(const Model& model, const Bounds& bounds) {
  Duration longest{1};
  for (const auto latency : bounds.chains) longest = std::max(longest, latency.value_or(longest));
  Duration scale = longest;
  for (const Chain& chain : model.chains) {
    if (chain.max_latency && ratio(*chain.max_latency, longest) <= 2) {
      scale = std::max(scale, *chain.max_latency);
    }
  }
  return scale;
}

Markup latency_chart(const Page& page, ChainId id, Duration scale) {
  const Chain& chain = page.model.chains[id];
  const Bounds& bounds = page.answer().bounds;
  Bar bar;
  for (const explain::Stage& stage : explain::stages_of(page.model, bounds, id)) {
    const std::string name = stage.task ? page.model.tasks[*stage.task].name : "the next task";
    bar.part("sampling", ratio(stage.sampling, scale),
             fmt::format("waiting for {}: {}", name, page.time.up(stage.sampling)));
    bar.part(
        "joining", ratio(stage.joining, scale),
        fmt::format("waiting for the other sources of {}: {}", name, page.time.up(stage.joining)));
    const double share = ratio(stage.running(), scale);
    const bool room = share * 60 > static_cast<double>(name.size());
    bar.part("cpu", share, fmt::format("{}: {}", name, page.time.up(stage.running())),
             room ? name : "");
  }
  if (chain.max_latency && *chain.max_latency <= scale) {
    bar.mark("limit", ratio(*chain.max_latency, scale));
  }
  Markup route;
  for (std::size_t i = 0; i < chain.tasks.size(); ++i) {
    const TaskId task = chain.tasks[i];
    const Markup name = page.model.tasks[task].name;
    if (i > 0) route += triggers(page.model, chain.tasks[i - 1], task) ? " ⇒ " : " → ";
    route += bounds.tasks[task].response ? name : failing(name);
  }
  return (bounds.chains[id] ? bar.render() : Markup()) + caption(route);
}

/// The metric with its limit. A reduced one is shown only if it has a limit.
Markup metric_cell(const Page& page, ChainId id, const std::optional<ChainMetrics>& metrics,
                   Metric metric) {
  const auto limit = page.model.chains[id].limit(metric);
  const bool reduced =
      metric == Metric::reduced_reaction_time || metric == Metric::reduced_data_age;
  if (!limit) return metrics && !reduced ? page.time.up(metrics->of(metric)) : "";
  const Markup figure = metrics ? page.time.up(metrics->of(metric)) : "none";
  return (metrics && metrics->of(metric) <= *limit ? figure : failing(figure)) +
         caption("limit " + page.time.down(*limit));
}

Row chain_row(const Page& page, ChainId id, Duration scale) {
  const Chain& chain = page.model.chains[id];
  const auto latency = page.answer().bounds.chains[id];
  const Markup figure = markup("<strong>{}</strong>", latency ? page.time.up(*latency) : "none");
  const auto metrics =
      chain_metrics(page.model, page.answer().deployment, page.answer().bounds, id);
  const bool met = latency && *latency <= chain.max_latency.value_or(*latency);
  return {markup(R"(<span data-chain="{}">{}</span>{})", id, chain.name,
                 chain.communication == Communication::let ? caption("LET") : Markup()),
          latency_chart(page, id, scale),
          met ? figure : failing(figure),
          chain.max_latency ? page.time.down(*chain.max_latency) : "",
          metric_cell(page, id, metrics, Metric::reaction_time),
          metric_cell(page, id, metrics, Metric::reduced_reaction_time),
          metric_cell(page, id, metrics, Metric::data_age),
          metric_cell(page, id, metrics, Metric::reduced_data_age)};
}

}  // namespace

Section chain_section(const Page& page) {
  const Model& model = page.model;
  if (model.chains.empty()) return {};
  const std::vector<ChainId> chains = text::longest_first(model, page.answer().bounds);
  const Duration scale = chain_scale(model, page.answer().bounds);
  std::vector<Row> rows;
  for (const ChainId id : chains) rows.push_back(chain_row(page, id, scale));

  const bool let = std::ranges::count(model.chains, Communication::let, &Chain::communication) > 0;
  std::vector<Key> keys{
      {"cpu", let ? "a task's response or, under LET, its deadline" : "a task's response"},
      {"sampling", "waiting for the next release"}};
  if (std::ranges::any_of(model.tasks, [](const Task& task) { return task.joins(Join::all); })) {
    keys.push_back({"joining", "waiting at a join"});
  }
  if (std::ranges::any_of(model.chains, [](const Chain& c) { return c.max_latency.has_value(); })) {
    keys.push_back({"limit", "limit"});
  }
  Markup lead =
      "A latency runs from a release of the first task until its data has passed the last. "
      "The reaction time starts at an outside event. The data age ends when an output is replaced.";
  if (std::ranges::any_of(model.tasks, &Task::triggered))
    lead += " In a route, ⇒ is a triggered hop and → a sampled one.";
  return {"chains", "Chains", lead,
          chain_graph(page, chains) + legend(keys) +
              table({{"Chain", "name"},
                     {"Stages", "chart"},
                     {"Latency", "number"},
                     {"Limit", "number"},
                     {"Reaction time", "number"},
                     {"Reduced reaction time", "number"},
                     {"Data age", "number"},
                     {"Reduced data age", "number"}},
                    rows)};
}

}  // namespace taktmap::html
