#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace taktmap::table {

/// The words of a header, from which known phrases are taken until none is left. Letter case and
/// the way in which words are joined do not count: "WCET big (us)" equals "wcetBig_us".
class HeaderWords {
 public:
  explicit HeaderWords(std::string_view header);

  /// The words in lower case and run together: the form in which phrases are given.
  [[nodiscard]] std::string key() const;
  [[nodiscard]] bool empty() const { return words_.empty(); }
  [[nodiscard]] std::string text() const;

  /// Removes the first run of whole words that spells `key`.
  bool take(std::string_view key);

  /// Takes the longest of `keys` that is there, and returns its position among them.
  std::optional<std::size_t> take_longest(const std::vector<std::string>& keys);

 private:
  struct Run {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  [[nodiscard]] std::optional<Run> find(std::string_view key) const;

  std::vector<std::string> words_;
};

}  // namespace taktmap::table
