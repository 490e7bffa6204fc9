#include "taktmap/formats/table/header_words.hpp"

#include <array>

#include "taktmap/formats/words.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::table {

HeaderWords::HeaderWords(std::string_view header) {
  // Any other sign stays in its word, so that neither "?s", a damaged "µs", nor "%" is lost.
  constexpr std::string_view separators = " \t\r\n_-()[]{}/,.:;*#@";
  constexpr std::array wide_separators{"\u00a0", "\u202f", "\u2013", "\uff08", "\uff09"};
  const std::string text = canonical(trim(header));
  bool in_word = false;
  bool after_lower = false;
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(1)) {
    char c = rest.front();
    for (const std::string_view wide : wide_separators) {
      if (!rest.starts_with(wide)) continue;
      rest.remove_prefix(wide.size() - 1);
      c = ' ';
    }
    if (separators.find(c) != std::string_view::npos) {
      in_word = false;
      continue;
    }
    const bool upper = c >= 'A' && c <= 'Z';
    if (!in_word || (upper && after_lower)) words_.emplace_back();
    words_.back() += upper ? static_cast<char>(c - 'A' + 'a') : c;
    in_word = true;
    after_lower = c >= 'a' && c <= 'z';
  }
}

std::string HeaderWords::key() const { return join(words_, ""); }

std::string HeaderWords::text() const { return join(words_, " "); }

std::optional<HeaderWords::Run> HeaderWords::find(std::string_view key) const {
  for (std::size_t begin = 0; begin < words_.size(); ++begin) {
    std::string_view rest = key;
    for (std::size_t end = begin; end < words_.size() && rest.starts_with(words_[end]); ++end) {
      rest.remove_prefix(words_[end].size());
      if (rest.empty()) return Run{begin, end + 1};
    }
  }
  return std::nullopt;
}

bool HeaderWords::take(std::string_view key) {
  const auto run = find(key);
  if (run) words_.erase(words_.begin() + run->begin, words_.begin() + run->end);
  return run.has_value();
}

std::optional<std::size_t> HeaderWords::take_longest(const std::vector<std::string>& keys) {
  std::optional<std::size_t> longest;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if ((!longest || keys[i].size() > keys[*longest].size()) && find(keys[i])) longest = i;
  }
  if (longest) take(keys[*longest]);
  return longest;
}

}  // namespace taktmap::table
