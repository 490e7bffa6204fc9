#include "taktmap/formats/import/import.hpp"

#include "taktmap/formats/model_reader.hpp"

namespace taktmap {

Imported import_model(const std::vector<std::filesystem::path>& paths, const ImportOptions&) {
  if (paths.size() != 1) throw InputError("a model in YAML or JSON is one file");
  return {.model = load_model(paths.front())};
}

}  // namespace taktmap
