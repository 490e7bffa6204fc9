#include "cli/io.hpp"

namespace taktmap::cli {

Command report_command() {
  return {.name = "report", .summary = "Not built yet", .run = [](const Arguments&) -> Exit {
            throw InputError("this command is not built yet");
          }};
}

}  // namespace taktmap::cli
