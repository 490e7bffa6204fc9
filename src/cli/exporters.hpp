#pragma once

#include <string_view>
#include <vector>

#include "taktmap/export/export.hpp"

// The values of `export --to`.
namespace taktmap::cli {

inline std::vector<std::string_view> exporter_words() { return export_words(); }

/// Throws InputError, with a suggestion, if no format has that name.
inline const ExportFormat& exporter_for(std::string_view word) { return export_format(word); }

}  // namespace taktmap::cli
