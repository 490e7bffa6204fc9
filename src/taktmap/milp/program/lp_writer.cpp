#include <fmt/core.h>

#include <cmath>

#include "taktmap/milp/program/writers.hpp"

namespace taktmap::milp {
namespace {

/// Some readers take no more than 255 characters a line, and a term may have 120.
constexpr std::size_t wrap_after = 100;

std::string sum_text(const Program& program, const std::string& label,
                     const std::vector<Term>& terms) {
  std::string text = fmt::format(" {}:", label);
  std::size_t line_start = 0;
  for (const Term& term : terms) {
    if (text.size() - line_start > wrap_after) {
      line_start = text.size();
      text += "\n  ";
    }
    text += term.factor < 0 ? " - " : " + ";
    if (std::abs(term.factor) != 1) text += fmt::format("{:.15g} ", std::abs(term.factor));
    text += program.columns()[term.column].name;
  }
  return text;
}

std::string_view symbol(Sense sense) {
  if (sense == Sense::equal) return "=";
  return sense == Sense::at_most ? "<=" : ">=";
}

std::string section(std::string_view title, const std::string& lines) {
  return lines.empty() ? "" : fmt::format("{}\n{}", title, lines);
}

}  // namespace

std::string lp_text(const Program& program, const std::vector<std::string>& comments) {
  std::string text;
  for (const std::string& comment : comments) text += fmt::format("\\ {}\n", comment);
  text += fmt::format("Minimize\n{}\n", sum_text(program, "objective", program.objective()));
  text += "Subject To\n";
  for (const Row& row : program.rows()) {
    text += fmt::format("{} {} {:.15g}\n", sum_text(program, row.name, row.terms),
                        symbol(row.sense), row.limit);
  }

  std::string bounds;
  std::string binaries;
  std::string integers;
  for (const Column& column : program.columns()) {
    if (column.integer) (column.binary() ? binaries : integers) += ' ' + column.name + '\n';
    if (column.binary() || column.upper == unbounded) continue;
    bounds += fmt::format(" 0 <= {} <= {:.15g}\n", column.name, column.upper);
  }
  return text + section("Bounds", bounds) + section("Binaries", binaries) +
         section("Generals", integers) + "End\n";
}

}  // namespace taktmap::milp
