#pragma once

#include <string_view>

#include "taktmap/analysis/optimizer.hpp"

namespace taktmap::cli {

/// One line on standard error that follows a long search, if that is a terminal. It leaves no
/// trace.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(Objective objective, const Progress& progress);
  void show(double seconds, std::size_t done, std::size_t cases);

 private:
  [[nodiscard]] bool due(double seconds) const;
  void write(double seconds, std::string_view state);

  double next_due_ = 0.3;  ///< In seconds. A quick search shows nothing.
  bool shown_ = false;
};

}  // namespace taktmap::cli
