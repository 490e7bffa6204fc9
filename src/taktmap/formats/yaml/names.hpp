#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "taktmap/formats/yaml/fields.hpp"

namespace taktmap::yaml {

/// Finds the position of a name in one of the model's lists, which must outlive it.
class Names {
 public:
  /// `list` holds strings, or things with a `name`.
  template <typename Item>
  Names(std::string_view noun, const std::vector<Item>& list) : noun_(noun) {
    for (const Item& item : list) {
      if constexpr (std::is_same_v<Item, std::string>) {
        add(item);
      } else {
        add(item.name);
      }
    }
  }

  [[nodiscard]] bool has_repeats() const { return ids_.size() < names_.size(); }
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  /// Refuses an unknown name, suggesting the nearest.
  [[nodiscard]] std::size_t at(const Field& name) const;

  /// Makes `at` say what `name` is instead, if the list does not have it.
  void explain(std::string_view name, std::string what_it_is);

  struct Entry {
    std::size_t id = 0;
    Field value;
  };

  /// The entries of a map whose keys are such names, each once.
  [[nodiscard]] std::vector<Entry> entries_of(const Field& map) const;

 private:
  void add(std::string_view name);

  std::string_view noun_;
  std::vector<std::string_view> names_;
  std::unordered_map<std::string, std::size_t> ids_;
  std::unordered_map<std::string, std::string> explanations_;
};

}  // namespace taktmap::yaml
