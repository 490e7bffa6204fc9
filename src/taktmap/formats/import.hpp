#pragma once

#include <filesystem>
#include <vector>

#include "taktmap/formats/import/import_options.hpp"
#include "taktmap/formats/import/imported.hpp"

namespace taktmap {

/// The valid model in a YAML or JSON file; in Amalthea files, folders or archives; or in a task
/// table, with or without a platform file. Throws InputError with the place and the cause.
Imported import_model(const std::vector<std::filesystem::path>& paths,
                      const ImportOptions& options = {});

/// A valid deployment of `model`: the one in a YAML or JSON file, or the mapping of an Amalthea
/// model whose tasks, cores and accelerators have the same names. Throws InputError.
Deployment import_deployment(const Model& model, const std::filesystem::path& path,
                             const ImportOptions& options = {});

}  // namespace taktmap
