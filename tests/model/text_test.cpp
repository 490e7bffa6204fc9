#include "taktmap/model/text.hpp"

#include <gtest/gtest.h>

#include "taktmap/model/duration_text.hpp"

namespace taktmap {
namespace {

TEST(Text, EscapesWhatCouldSteerATerminal) {
  EXPECT_EQ(printable("a\x1b[2Jb\n\u009b\u2028\xff"), R"(a\u001b[2Jb\n\u009b\u2028\xff)");
  EXPECT_EQ(printable("制御 é 😀"), "制御 é 😀");
  EXPECT_STREQ(InputError({"a\nb", 3, 4}, "c\td").what(), R"(a\nb:3:4: c\td)");
}

TEST(Text, ComposedAndDecomposedNamesAreOne) {
  EXPECT_EQ(canonical("e\u0301"), "\u00e9");
  EXPECT_NE(canonical("E"), canonical("e"));
}

TEST(Text, WidthCountsColumns) {
  EXPECT_EQ(display_width("制御"), 4);
  EXPECT_EQ(display_width("e\u0301x"), 2);
}

TEST(Text, LongQuotesEndAtACharacter) {
  const std::string start(99, 'a');
  EXPECT_EQ(quote(start + "制御"), "'" + start + "制...'");
}

TEST(Duration, IsWrittenExactly) {
  EXPECT_EQ(to_string(Duration{4'100'000}), "4.1 ms");
  EXPECT_EQ(to_string(Duration{999}), "999 ns");
  EXPECT_EQ(to_string(Duration{1'000'000'001}), "1.000000001 s");
  EXPECT_EQ(exact_number(Duration{-50}, TimeUnit::us), "-0.05");
}

TEST(Duration, OverflowThrows) {
  EXPECT_THROW(Duration{INT64_MAX} + Duration{1}, InputError);
  EXPECT_THROW(8 * max_time, InputError);
  EXPECT_EQ((7 * max_time).ns(), INT64_C(7) << 60);
}

TEST(Duration, DivisionRoundsBothSigns) {
  EXPECT_EQ(floor_div(Duration{-1}, Duration{4}), -1);
  EXPECT_EQ(ceil_div(Duration{-1}, Duration{4}), 0);
  EXPECT_EQ(ceil_div(Duration{5}, Duration{4}), 2);
}

}  // namespace
}  // namespace taktmap
