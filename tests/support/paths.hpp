#pragma once

#include <gtest/gtest.h>

#include <filesystem>

namespace taktmap::testing {

std::filesystem::path source_path(const std::filesystem::path& file);

inline std::filesystem::path example_path(const std::filesystem::path& file) {
  return source_path("examples") / file;
}

/// Reference data that is kept beside the checkout, if at all.
inline std::filesystem::path shared_path(const std::filesystem::path& file) {
  return source_path("../shared") / file;
}

}  // namespace taktmap::testing

/// Leaves the test, visibly, unless that file or folder of the shared data exists.
#define SKIP_WITHOUT_SHARED(file)                                      \
  if (!std::filesystem::exists(::taktmap::testing::shared_path(file))) \
  GTEST_SKIP() << "needs ../shared/" << (file)
