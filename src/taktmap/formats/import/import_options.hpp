#pragma once

#include "taktmap/formats/table/table_options.hpp"

namespace taktmap {

/// How other tools' files are read.
struct ImportOptions {
  TableOptions table;
};

}  // namespace taktmap
