#include "cli/io.hpp"

namespace taktmap::cli {

Command explain_command() {
  return {.name = "explain", .summary = "Not built yet", .run = [](const Arguments&) -> Exit {
            throw InputError("this command is not built yet");
          }};
}

}  // namespace taktmap::cli
