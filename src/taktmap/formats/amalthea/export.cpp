#include "taktmap/formats/amalthea/export.hpp"

namespace taktmap::amalthea {

std::vector<File> export_files(const Imported&, const std::optional<Deployment>&) {
  throw InputError("writing Amalthea is not built yet");
}

}  // namespace taktmap::amalthea
