#include "cli/io.hpp"

#include <fmt/core.h>

#include <exception>

#include "cli/terminal.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/files.hpp"
#include "taktmap/formats/json_writer.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/validation.hpp"
#include "taktmap/report/text_report.hpp"

namespace taktmap::cli {
namespace {

bool is_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

Exit exit_for(Status status) {
  if (status == Status::unknown) return Exit::undecided;
  const bool failed = status == Status::infeasible || status == Status::unschedulable;
  return failed ? Exit::requirements_not_met : Exit::success;
}

}  // namespace

Model read_model(const Arguments& arguments) {
  Model model = load_model(arguments.model);
  if (arguments.policy) model = with_policy(std::move(model), *arguments.policy);
  if (!arguments.wcet_scale) return model;
  try {
    model = with_scaled_costs(std::move(model), *arguments.wcet_scale);
    validate(model);
  } catch (const InputError& error) {
    throw InputError({arguments.model}, "after --wcet-scale, " + error.cause());
  }
  return model;
}

Imported read_input(const Arguments& arguments) { return {.model = read_model(arguments)}; }

std::optional<Deployment> read_deployment(const Arguments& arguments, const Imported& input) {
  if (!arguments.deployment) return input.mapping;
  return load_deployment(input.model, *arguments.deployment);
}

Deployment require_deployment(const Arguments& arguments, const Imported& input) {
  if (auto deployment = read_deployment(arguments, input)) return *std::move(deployment);
  throw InputError("DEPLOYMENT is required, such as a result that 'taktmap optimize -o' saved");
}

std::optional<Deployment> read_start(const Arguments& arguments, const Imported& input) {
  if (!arguments.start) return std::nullopt;
  return load_deployment(input.model, *arguments.start);
}

Engine engine_of(const Arguments& arguments) {
  if (!arguments.formulation && !arguments.solution) {
    return arguments.engine.value_or(Engine::search);
  }
  if (arguments.engine == Engine::search) {
    throw InputError(fmt::format("{} is for --engine milp",
                                 arguments.solution ? "--solution" : "--formulation"));
  }
  return Engine::milp;
}

void check_output(const Arguments& arguments) {
  if (!arguments.output || is_standard_output(*arguments.output)) return;
  std::vector<std::string> inputs = arguments.models;
  inputs.insert(inputs.end(),
                {arguments.model, arguments.deployment.value_or(""), arguments.start.value_or(""),
                 arguments.solution.value_or(""), arguments.replay.value_or("")});
  for (const std::string& input : inputs) {
    if (same_file(input, *arguments.output)) {
      throw InputError(
          {*arguments.output},
          fmt::format("-o would overwrite the input {}: choose another file", quote(input)));
    }
  }
  require_writable(*arguments.output);
}

void deliver(const Arguments& arguments, const std::function<std::string()>& data,
             const std::function<std::string()>& text) {
  if (!arguments.output || is_standard_output(*arguments.output)) {
    print(arguments.json || arguments.output ? data() : text());
    return;
  }
  // The file comes first, since a closed pipe on standard output ends the process.
  const std::string content = data();
  std::exception_ptr failure;
  try {
    write_file(*arguments.output, content);
  } catch (const InputError&) {
    failure = std::current_exception();
  }
  print(arguments.json ? content : text());
  if (failure) std::rethrow_exception(failure);
}

Exit deliver(const Arguments& arguments, const Model& model, Result result) {
  result.policy = arguments.policy;
  result.wcet_scale = arguments.wcet_scale.value_or(Scale{});
  deliver(
      arguments, [&] { return result_json(model, result); },
      [&] { return result_text(model, result, style_of(stdout), arguments.verbose); });
  return exit_for(result.status);
}

}  // namespace taktmap::cli
