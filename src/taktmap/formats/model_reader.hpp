#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "taktmap/model/model.hpp"

namespace taktmap {

/// The valid model in a YAML or JSON file. Throws InputError with the file, line and column.
Model load_model(const std::filesystem::path& path);

/// The same for a file's bytes. `file` is what errors call it.
Model parse_model(std::string_view bytes, const std::string& file = "model");

}  // namespace taktmap
