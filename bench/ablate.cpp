// One timed run of the search with some rules switched off, as a line of JSON.
//
//   ablate MODEL OBJECTIVE SECONDS THREADS SEED [RULE...]

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "taktmap/formats/model_reader.hpp"
#include "taktmap/search/verdict.hpp"

namespace {

using namespace taktmap;  // NOLINT(google-build-using-namespace)

template <typename Enum, std::size_t N>
Enum named(const std::string& word, const std::array<Keyword<Enum>, N>& keywords) {
  const auto found = std::ranges::find(keywords, word, &Keyword<Enum>::word);
  if (found == keywords.end()) throw InputError("unknown word: " + word);
  return found->value;
}

void run(const std::vector<std::string>& arguments) {
  const Model model = load_model(arguments.at(0));
  const Objective objective = named(arguments.at(1), objective_keywords);
  const OptimizeOptions options{
      .analysis = Analysis::jitter,
      .time_limit = std::chrono::duration<double>(std::stod(arguments.at(2))),
      .threads = static_cast<unsigned>(std::stoul(arguments.at(3))),
      .seed = std::stoull(arguments.at(4))};
  search::Rules rules;
  for (const std::string& word : std::span(arguments).subspan(5)) {
    rules.switch_off(named(word, search::rule_keywords));
  }
  const search::Claim claim = search::run_portfolio(model, objective, options, rules);
  const Result result = search::verdict_on(model, objective, options, claim);
  std::string fired;
  for (const auto& [rule, word] : search::rule_keywords) {
    fired += fmt::format(R"({}"{}": {})", fired.empty() ? "" : ", ", word, claim.tally.of(rule));
  }
  fmt::print(
      R"({{"status": "{}", "value": {}, "bound": {}, "seconds": {}, "first": {}, "fired": {{{}}}}})"
      "\n",
      word_for(result.status, status_keywords),
      static_cast<double>(result.answer ? result.answer->value.value_or(0) : 0),
      static_cast<double>(result.bound.value_or(0)), claim.effort.seconds,
      claim.effort.seconds_to_first.value_or(claim.effort.seconds), fired);
}

}  // namespace

int main(int argc, char** argv) try {
  run({argv + 1, argv + argc});
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}
