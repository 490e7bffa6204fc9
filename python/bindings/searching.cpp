#include "bindings/searching.hpp"

namespace taktmap::python {
namespace {

py::object number(Objective objective, Score score) {
  if (is_latency(objective) && score < 0x1p63L) return py::int_(static_cast<std::int64_t>(score));
  return py::float_(static_cast<double>(score));
}

}  // namespace

OptimizeOptions search_options(const Loaded& input, const cli::Arguments& arguments,
                               const std::optional<Given>& start, Watch& watch) {
  const Objective objective = objective_for(input.model, arguments.objective);
  OptimizeOptions options{.objective = objective,
                          .time_limit = arguments.time_limit,
                          .gap = arguments.gap,
                          .threads = arguments.threads,
                          .seed = arguments.seed,
                          .interrupted = watch.interrupted()};
  if (start) {
    const bool own = *start == Given{} && input.start;
    options.start = own ? *input.start : required_deployment(input, *start);
  }
  options.on_progress = [&watch, objective](const Progress& now) {
    watch.report([&] {
      return py::make_tuple(now.seconds, now.value ? number(objective, *now.value) : py::none(),
                            number(objective, now.bound));
    });
  };
  return options;
}

Result annotated(Result result, const cli::Arguments& arguments) {
  result.policy = arguments.policy;
  result.wcet_scale = arguments.wcet_scale.value_or(Scale{});
  return result;
}

}  // namespace taktmap::python
