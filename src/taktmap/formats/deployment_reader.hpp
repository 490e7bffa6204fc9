#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "taktmap/model/deployment.hpp"
#include "taktmap/model/model.hpp"

namespace taktmap {

/// The valid deployment of `model` in a YAML or JSON file, hand-written or a saved result. Of a
/// result only the choices are read, never its bounds. Throws InputError with the file, line and
/// column.
Deployment load_deployment(const Model& model, const std::filesystem::path& path);

/// The same for a file's bytes. `file` is what errors call it.
Deployment parse_deployment(const Model& model, std::string_view bytes,
                            const std::string& file = "deployment");

}  // namespace taktmap
