#pragma once

#include <string>
#include <string_view>

#include "support/paths.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/output/html/report_page.hpp"
#include "taktmap/studies/explain/explain.hpp"

namespace taktmap::html {

inline constexpr std::uint64_t few_steps = 30'000;

/// Under `jitter`, and with no limit that a busy machine could reach.
inline std::string page_of(const Model& model, const std::optional<Deployment>& deployment = {},
                           const std::optional<Deployment>& start = {}) {
  explain::Options options;
  options.analysis = Analysis::jitter;
  options.time_limit = std::chrono::hours(24);
  options.threads = 1;
  options.start = start;
  return report_page(model, explain::explain(model, deployment, options),
                     {.simulation_steps = few_steps});
}

inline Model example(std::string_view name) { return load_model(testing::example_path(name)); }

/// Two tasks that cannot share a core, and spend most of each job in one spin lock.
inline Model contending() {
  return parse_model(R"(
    {time_unit: ms, cores: [{type: c, count: 2, context_switch: 0.5}],
     locks: [{name: ring, protocol: spin}], constraints: [{apart: [a, b]}],
     tasks: [{name: a, period: 10, wcet: 3, locks: [{name: ring, hold: 3}]},
             {name: b, period: 10, wcet: 3, locks: [{name: ring, hold: 3}]}]})");
}

/// Would end an attribute, a script or a comment, and start an element.
inline constexpr std::string_view markup_in_a_name =
    R"("'></script></title><img src=x>&amp;{}<!--)";

inline Model with_markup_in_names(Model model) {
  const auto extend = [](std::string& name) { name += markup_in_a_name; };
  extend(model.name);
  extend(model.description);
  for (std::string& type : model.platform.core_types) extend(type);
  for (Core& core : model.platform.cores) extend(core.name);
  for (Accelerator& accelerator : model.platform.accelerators) extend(accelerator.name);
  for (Lock& lock : model.locks) extend(lock.name);
  for (Executor& executor : model.executors) extend(executor.name);
  for (Chain& chain : model.chains) extend(chain.name);
  for (Task& task : model.tasks) {
    extend(task.name);
    for (Segment& segment : task.segments) extend(segment.name);
  }
  return model;
}

}  // namespace taktmap::html
