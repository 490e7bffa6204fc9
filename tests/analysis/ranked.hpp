#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include "taktmap/analysis/analysis.hpp"
#include "taktmap/formats/model_reader.hpp"

namespace taktmap::testing {

using Responses = std::vector<std::int64_t>;
inline constexpr std::int64_t no_bound = -1;

/// Tasks written as in a model file, in nanoseconds and highest priority first, with accelerators
/// A and B. Each task is on the first of its `cores` (c_0 to c_2), and offloads all that it can.
struct Ranked {
  explicit Ranked(const std::vector<std::string>& tasks, std::string_view policy = "no-contention",
                  std::string_view rest = "") {
    std::string text = fmt::format(
        "time_unit: ns\ncores: [{{type: c, count: 3}}]\n"
        "accelerators: [{{name: A, policy: {0}}}, {{name: B, policy: {0}}}]\n{1}\ntasks:\n",
        policy, rest);
    for (std::size_t i = 0; i < tasks.size(); ++i)
      text += fmt::format("- {{name: t{}, {}}}\n", i, tasks[i]);
    model = parse_model(text);
    for (const Task& task : model.tasks) {
      Assignment assignment{task.cores.empty() ? 0 : task.cores[0], -std::ssize(deployment)};
      for (const Segment& segment : task.segments)
        assignment.places.push_back(segment.places().back());
      deployment.push_back(assignment);
    }
  }

  [[nodiscard]] Bounds bounds(Analysis analysis = Analysis::jitter) const {
    return analyze(model, deployment, analysis);
  }

  [[nodiscard]] Responses responses(Analysis analysis = Analysis::jitter) const {
    Responses all;
    for (const TaskBound& task : bounds(analysis).tasks) {
      all.push_back(task.response.value_or(Duration{no_bound}).ns());
    }
    return all;
  }

  Model model;
  Deployment deployment;
};

inline std::string plain(std::int64_t wcet, std::int64_t period) {
  return fmt::format("wcet: {}, period: {}", wcet, period);
}

/// `cpu` on its core, and `request` on accelerator A.
inline std::string offloading(std::int64_t cpu, std::int64_t request, std::int64_t period,
                              int core = 0) {
  return fmt::format("offload: {{A: {{pre: {}, wcet: {}}}}}, period: {}, cores: [c_{}]", cpu,
                     request, period, core);
}

}  // namespace taktmap::testing
