#include "taktmap/formats/import.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "taktmap/formats/amalthea/reader.hpp"
#include "taktmap/formats/deployment_reader.hpp"
#include "taktmap/formats/files.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/formats/table/table_reader.hpp"
#include "taktmap/model/text.hpp"
#include "taktmap/model/validation.hpp"

namespace taktmap {
namespace {

using ModelPaths = std::vector<std::filesystem::path>;

bool has_amalthea_options(const ImportOptions& o) {
  return !o.clocks.empty() || !o.periods.empty() || !o.omit.empty() || o.round_runnables ||
         o.count_labels || o.derive_chains || o.ignore_waits || o.offload_only_pre_post ||
         o.rank_ties;
}

bool has_table_options(const TableOptions& o) {
  return o.platform || !o.cores.empty() || !o.accelerators.empty() || o.time_unit ||
         o.decimal_mark || o.highest_priority || !o.ignored_columns.empty();
}

Imported import_table(const ModelPaths& paths, TableOptions options) {
  const auto table = std::ranges::find_if(paths, is_table);
  for (auto path = paths.begin(); path != paths.end(); ++path) {
    if (path == table) continue;
    if (options.platform || is_table(*path)) {
      throw InputError({path->string()}, "a table goes with one platform file and nothing else");
    }
    options.platform = path->string();
  }
  return read_table(*table, options);
}

Imported import_other(const ModelPaths& paths, const ImportOptions& options) {
  const auto stranger = std::ranges::find_if_not(paths, amalthea::is_amalthea);
  if (stranger == paths.end()) return amalthea::read_model({amalthea::load_inputs(paths), options});
  std::string bytes = read_file(*stranger);
  if (paths.size() > 1) {
    throw InputError({stranger->string()},
                     "this is not Amalthea, and a model in YAML or JSON is one file");
  }
  // A pipe can be told only by what has been read from it.
  if (!amalthea::starts_like_amalthea(bytes)) return {.model = parse_model(bytes, *stranger)};
  return amalthea::read_model({{amalthea::input_of(*stranger, std::move(bytes))}, options});
}

template <typename Part>
class SameNames {
 public:
  SameNames(std::string_view noun, const std::vector<Part>& parts) : noun_(noun) {
    for (const Part& part : parts) ids_.emplace(canonical(part.name), ids_.size());
  }

  [[nodiscard]] std::size_t id_of(const Part& other) const {
    const auto found = ids_.find(canonical(other.name));
    if (found != ids_.end()) return found->second;
    throw InputError(fmt::format("its {} {} is not in the model", noun_, quote(other.name)));
  }

 private:
  std::string_view noun_;
  std::map<std::string, std::size_t> ids_;
};

Deployment carried_over(const Imported& from, const Model& model) {
  if (!from.mapping) throw InputError("its mapping is no deployment: " + from.why_no_mapping);
  const SameNames tasks("task", model.tasks);
  const SameNames cores("core", model.platform.cores);
  const SameNames accelerators("accelerator", model.platform.accelerators);
  const Platform& platform = from.model.platform;
  Deployment deployment(model.tasks.size());
  for (TaskId id = 0; id < from.model.tasks.size(); ++id) {
    Assignment assignment = (*from.mapping)[id];
    assignment.core = cores.id_of(platform.cores[assignment.core]);
    for (Place& place : assignment.places) {
      if (place) place = accelerators.id_of(platform.accelerators[*place]);
    }
    deployment[tasks.id_of(from.model.tasks[id])] = std::move(assignment);
  }
  for (TaskId id = 0; id < deployment.size(); ++id) {
    if (!deployment[id].places.empty()) continue;
    throw InputError(fmt::format("task {} of the model is missing", quote(model.tasks[id].name)));
  }
  validate(model, deployment);
  return deployment;
}

}  // namespace

Imported import_model(const ModelPaths& paths, const ImportOptions& options) {
  if (paths.empty()) throw InputError("no file is given for the model");
  const bool from_table = std::ranges::any_of(paths, is_table);
  Imported imported =
      from_table ? import_table(paths, options.table) : import_other(paths, options);
  if (options.policy) imported.model = with_policy(std::move(imported.model), *options.policy);
  if (!imported.start) imported.start = imported.mapping;
  const auto note_unused = [&](std::string_view format) {
    imported.notes.push_back({Note::Kind::left_out, fmt::format("the options for {}, which do "
                                                                "nothing to this model",
                                                                format)});
  };
  if (!imported.origin && has_amalthea_options(options)) note_unused("Amalthea");
  if (!from_table && has_table_options(options.table)) note_unused("task tables");
  return imported;
}

Deployment import_deployment(const Model& model, const std::filesystem::path& path,
                             const ImportOptions& options) {
  if (!amalthea::is_amalthea(path)) return load_deployment(model, path);
  ImportOptions whole = options;
  whole.partial = false;
  const Imported other = amalthea::read_model({amalthea::load_inputs({path}), whole});
  try {
    return carried_over(other, model);
  } catch (const InputError& error) {
    throw InputError({path.string()}, error.cause());
  }
}

}  // namespace taktmap
