#pragma once

namespace taktmap {

/// What a task table does not say itself.
struct TableOptions {};

}  // namespace taktmap
