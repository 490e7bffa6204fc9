#include "taktmap/output/deploy/cautions.hpp"
#include "taktmap/output/deploy/needs.hpp"
#include "taktmap/output/html/sections.hpp"

namespace taktmap::html {
namespace {

Markup caution_table(const Page& page) {
  if (!page.result.answer) return {};
  std::vector<Row> rows;
  for (const std::string& caution :
       deploy::cautions_about(page.model, page.answer(), page.result.analysis)) {
    rows.push_back({caution + '.'});
  }
  return table({{"Warnings for Linux"}}, rows);
}

Markup note_table(const std::vector<Note>& notes) {
  std::vector<Row> rows;
  for (const auto kind : {Note::Kind::fault, Note::Kind::assumed, Note::Kind::left_out}) {
    for (const Note& note : notes) {
      if (note.kind == kind) rows.push_back({word_for(kind, note_keywords), note.text});
    }
  }
  return table({{"Import", "name"}, {"Note"}}, rows);
}

}  // namespace

Section assumption_section(const Page& page, const std::vector<Note>& notes) {
  const std::vector<std::string> needs =
      page.result.answer ? deploy::needs_of(page.model, page.answer().deployment)
                         : deploy::needs_of(page.model);
  return {"assumptions", "Assumptions",
          fmt::format("All of this rests on the {} analysis, which is safe but not exact: a task "
                      "without a bound may still meet its deadline. It assumes the following.",
                      word_for(page.result.analysis, analysis_keywords)),
          bullets(needs) + caution_table(page) + note_table(notes)};
}

}  // namespace taktmap::html
