#include "cli/progress_line.hpp"

#include <fmt/core.h>

#include "cli/terminal.hpp"
#include "taktmap/report/figures.hpp"

namespace taktmap::cli {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";
constexpr double seconds_between_updates = 0.1;

}  // namespace

ProgressLine::~ProgressLine() {
  if (shown_) print_aside(erase_line);
}

void ProgressLine::show(const Progress& progress) {
  if (progress.seconds < next_due_ || !is_terminal(stderr)) return;
  next_due_ = progress.seconds + seconds_between_updates;
  shown_ = true;
  const std::string state =
      progress.value
          ? fmt::format("best {}  bound {}  gap {}", score_text(objective_, *progress.value),
                        score_text(objective_, progress.bound),
                        percent(relative_gap(*progress.value, progress.bound)))
          : "no deployment yet";
  print_aside(fmt::format("{}{:.1f} s  {}", erase_line, progress.seconds, state));
}

}  // namespace taktmap::cli
