#include <fmt/core.h>

#include "taktmap/milp/program/writers.hpp"

namespace taktmap::milp {
namespace {

char letter(Sense sense) {
  if (sense == Sense::equal) return 'E';
  return sense == Sense::at_most ? 'L' : 'G';
}

std::string columns_section(const Program& program) {
  std::vector<std::string> lines(program.columns().size());
  const auto enter = [&](std::string_view row, const std::vector<Term>& terms) {
    for (const auto [column, factor] : terms) {
      lines[column] += fmt::format(" {} {} {:.15g}\n", program.columns()[column].name, row, factor);
    }
  };
  enter("objective", program.objective());
  for (const Row& row : program.rows()) enter(row.name, row.terms);

  std::string text = "COLUMNS\n";
  bool among_integers = false;
  const auto mark = [&](bool integer) {
    if (integer == among_integers) return;
    text += fmt::format(" MARKER 'MARKER' '{}'\n", integer ? "INTORG" : "INTEND");
    among_integers = integer;
  };
  for (const ColumnId column : program.file_order()) {
    mark(program.columns()[column].integer);
    text += lines[column];
  }
  mark(false);
  return text;
}

}  // namespace

std::string mps_text(const Program& program, const std::vector<std::string>& comments) {
  std::string text;
  for (const std::string& comment : comments) text += fmt::format("* {}\n", comment);
  // Without the word FREE, CBC looks for fields in fixed columns.
  text += "NAME taktmap FREE\nROWS\n N objective\n";
  for (const Row& row : program.rows()) {
    text += fmt::format(" {} {}\n", letter(row.sense), row.name);
  }
  text += columns_section(program);
  text += "RHS\n";
  for (const Row& row : program.rows()) {
    if (row.limit != 0) text += fmt::format(" RHS {} {:.15g}\n", row.name, row.limit);
  }
  text += "BOUNDS\n";
  for (const Column& column : program.columns()) {
    if (column.upper == unbounded) continue;
    text += fmt::format(" UP BOUND {} {:.15g}\n", column.name, column.upper);
  }
  return text + "ENDATA\n";
}

}  // namespace taktmap::milp
