// The reader checks how a model is written. What it may say is left to `validate`, whose errors
// carry a path that leads back to the line.

#include "taktmap/formats/model_reader.hpp"

#include <fmt/core.h>
#include "taktmap/formats/files.hpp"
#include "taktmap/formats/model_file/keys.hpp"
#include "taktmap/formats/model_file/platform_reader.hpp"
#include "taktmap/formats/model_file/task_reader.hpp"
#include "taktmap/model/triggers.hpp"

namespace taktmap {
namespace {

using yaml::Field;
using yaml::Fields;
using yaml::Names;

std::vector<TaskId> task_ids(const Field& list, const Names& tasks) {
  std::vector<TaskId> ids;
  for (const Field& name : list.items()) ids.push_back(tasks.at(name));
  return ids;
}

/// The executors are read later, as they refer to the tasks.
Names task_names(const Model& model, const Fields& fields) {
  Names names("task", model.tasks);
  for (const Field& executor : fields.items("executors")) {
    if (const yaml::Node* name = find(*executor.node, "name"))
      names.explain(name->text, "an executor, not a task: name one of its callbacks");
  }
  return names;
}

Lock read_lock(const Field& entry) {
  const Fields fields(entry, model_file::lock_keys);
  const auto protocol = fields.optional("protocol");
  if (!protocol) {
    fail(*entry.node, fmt::format("the key 'protocol' is missing; expected {}. A plain mutex has "
                                  "none, and the wait for it has no bound",
                                  one_of(words_of(protocol_keywords))));
  }
  return {fields.required("name").text(), protocol->keyword(protocol_keywords),
          fields.description()};
}

void read_sources(const std::vector<Field>& entries, const Names& names, Model& model) {
  TaskId id = 0;
  yaml::for_each("task", entries, [&](const Field& entry) {
    Task& task = model.tasks[id++];
    if (task.period != model_file::underived) return;
    task.after = task_ids(Fields(entry, model_file::task_keys).required("after"), names);
  });
  derive_periods(model);
}

Executor read_executor(const Field& entry, const Names& tasks) {
  if (const yaml::Node* threads = find(*entry.node, "threads")) {
    fail(
        *threads,
        "an executor has one thread here: the multi-threaded one can starve a callback, and has no "
        "bound. Split its callbacks among single-threaded executors");
  }
  const Fields fields(entry, model_file::executor_keys);
  return {fields.required("name").text(), task_ids(fields.required("tasks"), tasks),
          fields.description()};
}

Chain read_chain(const Field& entry, const Names& tasks, std::optional<TimeUnit> unit) {
  const Fields fields(entry, model_file::chain_keys);
  Chain chain{fields.required("name").text(), task_ids(fields.required("tasks"), tasks)};
  chain.description = fields.description();
  for (const auto& [metric, key] : limit_keywords) {
    if (const auto limit = fields.optional(key))
      chain.limit(metric) = limit->parse(parse_time, unit, Rounding::down);
  }
  if (const auto kind = fields.optional("communication")) {
    chain.communication = kind->keyword(communication_keywords);
  }
  return chain;
}

Constraint read_constraint(const Field& entry, const Names& tasks) {
  const Fields fields(entry, model_file::constraint_keys);
  std::vector<Constraint> stated;
  for (const auto& [kind, word] : constraint_keywords) {
    if (const auto list = fields.optional(word)) {
      stated.push_back({kind, task_ids(*list, tasks), fields.description()});
    }
  }
  if (stated.size() != 1) {
    fail(*entry.node, "it needs either 'apart', 'together' or 'above', one to an entry");
  }
  return stated.front();
}

void validate_in_file(const Model& model, const Field& root) {
  try {
    validate(model);
  } catch (const ValidationError& error) {
    // The file has a map where the model has a list of offloads.
    Path path = error.path();
    if (path.size() > 5 && path[4] == Step{"offload"}) {
      const auto at = [&](std::size_t step) { return std::get<std::size_t>(path[step]); };
      const Offload& offload = model.tasks[at(1)].segments[at(3)].offloads[at(5)];
      path[5] = model.platform.accelerators[offload.accelerator].name;
    }
    fail(follow(*root.node, path), error.cause());
  }
}

Model read_model(const Field& root) {
  if (find(*root.node, "status") != nullptr) {
    fail(*root.node, "this is a result, and a model is needed here");
  }
  const Fields fields(root, model_file::model_keys);
  Model model{.description = fields.description()};
  if (const auto name = fields.optional("name")) model.name = name->text();
  const std::optional<TimeUnit> unit = model_file::time_unit_in(fields);
  model.platform = model_file::read_platform(root, fields);

  yaml::for_each("lock", fields.items("locks"),
                 [&](const Field& entry) { model.locks.push_back(read_lock(entry)); });
  const model_file::TaskReader task_reader(model, unit);
  const std::vector<Field> entries = fields.required("tasks").items();
  yaml::for_each("task", entries,
                 [&](const Field& entry) { model.tasks.push_back(task_reader.read(entry)); });
  // A task's name given twice is the fault to report, not the chain that misses the other name.
  const Names tasks = task_names(model, fields);
  if (model.tasks.empty() || tasks.has_repeats()) validate_in_file(model, root);
  read_sources(entries, tasks, model);

  yaml::for_each("executor", fields.items("executors"), [&](const Field& entry) {
    model.executors.push_back(read_executor(entry, tasks));
  });
  yaml::for_each("chain", fields.items("chains"), [&](const Field& entry) {
    model.chains.push_back(read_chain(entry, tasks, unit));
  });
  yaml::for_each("constraint", fields.items("constraints"), [&](const Field& entry) {
    model.constraints.push_back(read_constraint(entry, tasks));
  });
  validate_in_file(model, root);
  return model;
}

}  // namespace

Model parse_model(std::string_view bytes, const std::string& file) {
  return yaml::read_document(bytes, file, read_model, model_file::list_limits);
}

Model load_model(const std::filesystem::path& path) {
  return parse_model(read_file(path), path.string());
}

}  // namespace taktmap
