#include "cli/exporters.hpp"

#include <array>

#include "taktmap/formats/words.hpp"

namespace taktmap::cli {
namespace {

template <milp::FileFormat format>
std::string program(const Arguments& arguments, const Model& model) {
  if (arguments.analysis) milp::require_encoded(*arguments.analysis);
  return milp::program_text(model, arguments.objective,
                            arguments.formulation.value_or(milp::default_formulation), format);
}

constexpr auto exporters = std::to_array<Exporter>({
    {"lp", program<milp::FileFormat::lp>},
    {"mps", program<milp::FileFormat::mps>},
});

}  // namespace

std::vector<std::string_view> exporter_words() {
  std::vector<std::string_view> words;
  for (const Exporter& exporter : exporters) words.push_back(exporter.word);
  return words;
}

const Exporter& exporter_for(std::string_view word) {
  for (const Exporter& exporter : exporters) {
    if (is_word(trim(word), exporter.word)) return exporter;
  }
  throw InputError(unknown("format", word, exporter_words()));
}

}  // namespace taktmap::cli
