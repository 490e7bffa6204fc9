#pragma once

#include "taktmap/search/optimize.hpp"

namespace taktmap::cli {

/// One line on standard error that follows a long search, if that is a terminal. It leaves no
/// trace.
class ProgressLine {
 public:
  explicit ProgressLine(Objective objective) : objective_(objective) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(const Progress& progress);

 private:
  Objective objective_;
  double next_due_ = 0.3;  ///< In seconds. A quick search shows nothing.
  bool shown_ = false;
};

}  // namespace taktmap::cli
