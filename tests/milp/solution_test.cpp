#include <gmock/gmock.h>

#include "support/errors.hpp"
#include "taktmap/formats/model_reader.hpp"
#include "taktmap/milp/milp.hpp"

namespace taktmap::testing {
namespace {

using ::testing::HasSubstr;

/// On one core, b ends a nanosecond late.
Result checked(std::string_view solution) {
  const Model model = parse_model(R"(
time_unit: ms
cores: [{type: p, count: 2}]
tasks:
  - {name: a, period: 100, wcet: 60}
  - {name: b, period: 100, wcet: 40.000001}
)");
  return milp::check_solution(model, Objective::max_ratio, std::nullopt, solution, "f");
}

// Each follows a file that the solver wrote.
TEST(MilpSolution, ReadsEachSolversStyleAndBelievesNoneOfItsClaims) {
  for (const char* text : {
           "Optimal - objective value 0.1\n 2 x.a.p_0 1 0\n** 5 x.b.p_1 0.9999999 0\n",
           "Status: INTEGER OPTIMAL\n 1 c1.a 1 1 =\n 3 x.a.p_0 * 1 0 1\n 4 x.b.p_1\n * 1 0 1\n",
           "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 0.1\n"
           "# Columns 2\nx.a.p_0 1\nx.b.p_1 1\n# Rows 1\nc1.a 1\n\n"
           "# Dual solution values\nFeasible\n# Columns 1\nx.a.p_0 0\n",
           "Columns\n Index Status Lower Upper Primal Dual Type Name\n"
           " 2 0 1 1 Integer x.a.p_0\n 3 0 1 -0 Integer x.a.p_1\n 5 0 1 1 Integer x.b.p_1\n",
           "objective value: 0.1\r\nx.a.p_0 1 \t(obj:0)\r\nx.b.p_1 1 \t(obj:0)\r\n",
           "<CPLEXSolution>\n <header\n problemName=\"f.lp\"/>\n <variables>\n"
           "  <variable name=\"x.a.p_0\" index=\"2\" value=\"1\"/>\n"
           "  <variable name=\"x.b.p_1\" index=\"5\" value=\"1\"/>\n </variables>\n"
           "  <variable name=\"x.b.p_1\" index=\"5\" value=\"0\"/>\n",
           "# Objective value = 1e-01\rRTmax 1e-01\rx.a.p_0 1\rx.a.p_1 -0\rx.b.p_1 1.0e+00",
       }) {
    SCOPED_TRACE(text);
    const Result result = checked(text);
    EXPECT_EQ(result.status, Status::feasible);
    EXPECT_EQ(result.answer.value().deployment[1].core, 1U);
    EXPECT_EQ(result.answer.value().value, 0.6L);
    EXPECT_EQ(result.bound, std::nullopt);
  }
}

TEST(MilpSolution, AMissOfOneNanosecondIsNotAccepted) {
  EXPECT_EQ(checked("x.a.p_0 1\nx.b.p_0 1\nhp.a.b 1\nsp.a.b 1\nR.b 100\n").status,
            Status::unschedulable);
}

TEST(MilpSolution, SaysWhereAndWhyAFileIsOfNoUse) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"", "f: no column has a value"},
      {"Infeasible - objective value 0\n 0 x.a.p_0 1 0\n", "f:1: the solver reports"},
      {"s mip 9 7 n 0\n", "f:1: the solver reports"},
      {"s mip 9 700 o 0\n", "columns, not '700'"},
      {"j 1 1\n", "f:1: no column has the number '1'"},
      {"x.a.p_0 1\nx.c.p_0 1\n", "f:2: the model's program has nothing called 'x.c.p_0'"},
      {"x.a.p_0 0.5\n", "f:1: x.a.p_0 is 0.5, not a whole number"},
      {"x.a.p_0 nan\n", "f:1: x.a.p_0 has 'nan' for a value"},
      {"x.a.p_0 1\nx.b.p_1", "ends before the value"},
      {"x.a.p_0 1\n", "gives task 'b' no core"},
      {"x.a.p_0 1\nx.a.p_1 1\n", "gives task 'a' more than one core"},
      {"x.a.p_0 1\nx.b.p_0 1\n", "does not say which of 'a' and 'b' comes first"},
      {"x.a.p_0 1\nx.b.p_0 1\nhp.a.b 1\nsp.a.b 1\nhp.b.a 1\nsp.b.a 1\n", "in a circle"},
  };
  for (const auto& one : cases) {
    EXPECT_THAT(error_of([&] { checked(one.first); }), HasSubstr(one.second));
  }
}

}  // namespace
}  // namespace taktmap::testing
