#pragma once

namespace taktmap {

/// The `format` that model and result files are written in, and the newest that is read.
inline constexpr int format_version = 1;

}  // namespace taktmap
