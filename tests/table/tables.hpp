#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "support/errors.hpp"
#include "taktmap/formats/table/table_reader.hpp"

namespace taktmap::testing {

inline TableOptions big_little() {
  return {.cores = {{"big", 2}, {"little", 1}}, .accelerators = {{"GPU", Policy::fixed_priority}}};
}

inline Model table_model(std::string_view text, const TableOptions& options = big_little()) {
  return parse_table(text, options).model;
}

inline ::testing::AssertionResult refuses(std::string_view text, std::string_view message,
                                          const TableOptions& options = big_little()) {
  const std::string error = error_of([&] { parse_table(text, options, "t.csv"); });
  if (error.find(message) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << text << "\ngave: " << error << "\nnot: " << message;
}

inline bool has_note(const Imported& imported, Note::Kind kind, std::string_view text) {
  return std::ranges::any_of(imported.notes, [&](const Note& note) {
    return note.kind == kind && note.text.find(text) != std::string::npos;
  });
}

}  // namespace taktmap::testing
