#include "table/tables.hpp"

namespace taktmap::testing {
namespace {

/// A table with `cell` as a WCET in microseconds, and `other` as a jitter.
std::string with_wcet(const std::string& cell, const std::string& other = "", char between = ';') {
  std::string text = "name|period s|wcet us|jitter us\na|9|\"" + cell + "\"|\"" + other + "\"\n";
  std::ranges::replace(text, '|', between);
  return text;
}

std::int64_t wcet_ns(const std::string& text, const TableOptions& options = big_little()) {
  return table_model(text, options).tasks[0].segments[0].wcet[0].value().ns();
}

TEST(TableNumbers, OneReadingIsTaken) {
  for (const auto& [cell, ns] : std::vector<std::pair<std::string, std::int64_t>>{
           {"4.1", 4'100},
           {"4,1", 4'100},
           {",5", 500},
           {"0,125", 125},
           {"1234.567", 1'234'567},
           {"1.234,5", 1'234'500},
           {"1,234.5", 1'234'500},
           {"1,234,567", 1'234'567'000},
           {"1\u202f234,567", 1'234'567},
           {"1'234", 1'234'000},
           {"1,5E+03", 1'500'000},
           {"2 ms", 2'000'000},
           {"2\u00a0\u00b5s", 2'000},
           {"0.0001", 1},
       }) {
    EXPECT_EQ(wcet_ns(with_wcet(cell)), ns) << cell;
  }
}

TEST(TableNumbers, TwoReadingsNeedEvidence) {
  constexpr std::string_view doubt = "row 2, column C: wcet us: '1";
  EXPECT_TRUE(refuses(with_wcet("1,250"), doubt));
  EXPECT_TRUE(refuses(with_wcet("1.250"), doubt));
  EXPECT_TRUE(refuses(with_wcet("1.250", "", '\t'), doubt));
  EXPECT_TRUE(refuses(with_wcet("1,250", "", ','), doubt));
  EXPECT_TRUE(refuses(with_wcet("1.250", "0,5"), doubt));
  EXPECT_TRUE(refuses(with_wcet("1.250", "0,5", ','), doubt));
  EXPECT_TRUE(refuses(with_wcet("1.250", "0,5") + "b;9;0.5;\n", doubt));
  EXPECT_TRUE(refuses(with_wcet("1.250", "2,500", ','), "--decimal-mark"));
  EXPECT_EQ(wcet_ns(with_wcet("1,250", "0,5")), 1'250);
  EXPECT_EQ(wcet_ns(with_wcet("1.250", "0.5")), 1'250);
  EXPECT_EQ(wcet_ns(with_wcet("1.250", "2.000,5")), 1'250'000);
  EXPECT_EQ(wcet_ns(with_wcet("1.250", "", ',')), 1'250);
  EXPECT_TRUE(has_note(parse_table(with_wcet("1.250", "", ','), big_little()), Note::Kind::assumed,
                       "decimal point"));
}

TEST(TableNumbers, TheOptionDecides) {
  TableOptions options = big_little();
  options.decimal_mark = DecimalMark::comma;
  EXPECT_EQ(wcet_ns(with_wcet("1,250"), options), 1'250);
  EXPECT_EQ(wcet_ns(with_wcet("1.250"), options), 1'250'000);
  EXPECT_TRUE(refuses(with_wcet("1.25"), "not a number with a decimal comma", options));
}

TEST(TableNumbers, WhatIsNoTimeIsRefused) {
  for (const char* cell :
       {"-1",     "(1)",  "1-2",   "1/2",      "<5",    "~5",      "5%",    "01.05.2024",
        "1. Mai", "1:30", "1 5",   "1,23,456", "1.2.3", "#DIV/0!", "=B2/2", "tbd",
        "1e",     "1e99", "5 min", "5 Hz",     "5 ?s",  "1 ms 2",  "inf",   "0x10"}) {
    EXPECT_TRUE(refuses(with_wcet(cell), "t.csv:2:3: row 2, column C")) << cell;
  }
}

TEST(TableNumbers, AUnitIsNeverGuessed) {
  const std::string bare = "All times in ms\nname,period (ms),wcet\na,10,2\n";
  EXPECT_TRUE(refuses(bare, "row 3, column C: wcet: '2' has no unit"));
  TableOptions options = big_little();
  options.time_unit = TimeUnit::us;
  EXPECT_EQ(wcet_ns(bare, options), 2'000);
  EXPECT_EQ(table_model(bare, options).tasks[0].period, Duration(10'000'000));
  EXPECT_TRUE(refuses("name,rate,wcet\na,10,2\n", "put Hz or a unit of time", options));
}

TEST(TableNumbers, RoundToTheSafeSide) {
  const Task task =
      table_model("name,period,deadline,wcet,jitter\na,30 Hz,9.9ns,1.1ns,0.1ns\n").tasks[0];
  EXPECT_EQ(task.period.ns(), 33'333'333);
  EXPECT_EQ(task.deadline.ns(), 9);
  EXPECT_EQ(task.segments[0].wcet[0], Duration(2));
  EXPECT_EQ(task.jitter.ns(), 1);
  EXPECT_EQ(table_model("name,freq (kHz),wcet\na,2.5,1ns\n").tasks[0].period.ns(), 400'000);
}

}  // namespace
}  // namespace taktmap::testing
