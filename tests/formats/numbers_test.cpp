#include "taktmap/formats/numbers.hpp"

#include <gmock/gmock.h>

#include "support/errors.hpp"

namespace taktmap {
namespace {

using ::testing::HasSubstr;

std::int64_t ns(std::string_view text, Rounding rounding = Rounding::up) {
  return parse_time(text, TimeUnit::ms, rounding).ns();
}

TEST(Times, AreReadExactlyInEverySpelling) {
  for (const char* text :
       {"4.1", "4.10", "+4.1", "41e-1", "0.041E+2", "4.1ms", "4.1 MS", "4100us", "4_100 µs",
        "4100\u03bcs", "4100\u00a0usec", ".0041 s", "4100000.ns", " 004.1 "}) {
    EXPECT_EQ(ns(text), 4'100'000) << text;
  }
  EXPECT_EQ(ns("1152921504606846976ns"), max_time.ns());
  EXPECT_EQ(ns("-0e999"), 0);
}

TEST(Times, RoundAsAsked) {
  EXPECT_EQ(ns("1.0000000000000000000000001", Rounding::up), 1'000'001);
  EXPECT_EQ(ns("1.0000009999999999999999999", Rounding::down), 1'000'000);
  EXPECT_EQ(ns("1e-99999999999999999999", Rounding::up), 1);
}

TEST(Times, ThatAreWrongSayWhy) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"-1", "negative"},
      {"\u22121", "negative"},
      {"4,1", "decimal comma"},
      {"1,000.5", "thousands"},
      {"1 000", "not a number"},
      {"1.2.3", "not a number"},
      {".inf", "not a number"},
      {"", "not a number"},
      {"0x10", "unknown time unit"},
      {"5 min", "unknown time unit"},
      {"1e", "unknown time unit"},
      {"1152921504606846977ns", "36 years"},
      {"1e99999999999999999999", "36 years"}};
  for (const auto& each : cases) {
    EXPECT_THAT(testing::error_of([&] { ns(each.first); }), HasSubstr(each.second));
  }
}

TEST(Times, OtherThanZeroNeedAUnit) {
  EXPECT_EQ(parse_time("0", std::nullopt, Rounding::up), Duration{});
  EXPECT_THROW(parse_time("5", std::nullopt, Rounding::up), InputError);
}

TEST(Integers, AreWholeAndInRange) {
  EXPECT_EQ(parse_integer("-9007199254740993"), -9'007'199'254'740'993);
  EXPECT_EQ(parse_integer("2.0"), 2);
  for (const char* text : {"2.5", "2x", "9223372036854775808"}) {
    EXPECT_THROW(parse_integer(text), InputError);
  }
  EXPECT_THROW(parse_integer("0", 1, 5), InputError);
}

TEST(Fractions, AreExact) {
  for (const char* text : {"0.8", "80%", "80 %", "8e-1"}) {
    EXPECT_EQ(parse_fraction(text).numerator, 8);
    EXPECT_EQ(parse_fraction(text).denominator, 10);
  }
  for (const char* text : {"-1", "1e-19", "1e19", "nan"}) {
    EXPECT_THROW(parse_fraction(text), InputError);
  }
}

}  // namespace
}  // namespace taktmap
