// Optima that were found by enumeration, outside this code.

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>

#include "support/paths.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/search/optimize.hpp"

namespace taktmap {
namespace {

std::ifstream rows_of(const std::filesystem::path& table) {
  std::ifstream rows(table);
  rows.ignore(1000, '\n');
  return rows;
}

/// The proven optimum, less the published value and relative to it.
double excess(const Model& model, const std::string& analysis, const std::string& objective,
              double value) {
  const Result result =
      optimize(model, {.objective = value_for(objective, objective_keywords).value(),
                       .analysis = value_for(analysis, analysis_keywords).value(),
                       .time_limit = std::chrono::minutes(10)});
  EXPECT_EQ(result.status, Status::optimal);
  return static_cast<double>(result.answer.value().value.value()) / value - 1;
}

TEST(KnownOptima, Waters) {
  const Model waters = load_model(testing::example_path("waters2019.yaml"));
  std::ifstream rows = rows_of(testing::source_path("tests/search/waters2019-optima.tsv"));
  std::string scale;
  std::string analysis;
  std::string policy;
  std::string objective;
  int count = 0;
  for (double value = 0; rows >> scale >> analysis >> policy >> objective >> value; ++count) {
    const Model model =
        with_scaled_costs(with_policy(waters, value_for(policy, policy_keywords).value()),
                          scale == "0.8" ? Scale{4, 5} : Scale{});
    EXPECT_NEAR(excess(model, analysis, objective, value), 0, 1e-12) << "row " << count + 1;
  }
  EXPECT_EQ(count, 48);
}

TEST(KnownOptima, BenchmarksOfUpToTwelveTasks) {
  SKIP_WITHOUT_SHARED("benchmarks/reference.tsv");
  std::ifstream rows = rows_of(testing::shared_path("benchmarks/reference.tsv"));
  std::string file;
  std::string analysis;
  std::string objective;
  std::string kind;
  int count = 0;
  for (double value = 0; rows >> file >> analysis >> objective >> value >> kind;) {
    if (std::stoi(file.substr(1)) > 12) continue;
    SCOPED_TRACE(::testing::Message() << file << ' ' << analysis << ' ' << objective);
    const double above =
        excess(load_model(testing::shared_path("benchmarks") / file), analysis, objective, value);
    EXPECT_LE(kind == "optimum" ? std::abs(above) : above, 1e-12);
    ++count;
  }
  EXPECT_GE(count, 36);
}

}  // namespace
}  // namespace taktmap
