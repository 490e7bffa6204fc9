#include "support/paths.hpp"

namespace taktmap::testing {

std::filesystem::path source_path(const std::filesystem::path& file) {
  return std::filesystem::path(TAKTMAP_SOURCE_DIR) / file;
}

}  // namespace taktmap::testing
