#include "cli/io.hpp"

namespace taktmap::cli {

Command import_command() {
  return {.name = "import", .summary = "Not built yet", .run = [](const Arguments&) -> Exit {
            throw InputError("this command is not built yet");
          }};
}

}  // namespace taktmap::cli
