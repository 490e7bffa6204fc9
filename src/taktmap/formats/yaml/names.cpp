#include "taktmap/formats/yaml/names.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "taktmap/formats/words.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::yaml {

void Names::add(std::string_view name) {
  ids_.emplace(canonical(name), names_.size());
  names_.push_back(name);
}

std::optional<std::size_t> Names::find(std::string_view name) const {
  const auto found = ids_.find(canonical(name));
  return found == ids_.end() ? std::nullopt : std::optional(found->second);
}

std::size_t Names::at(const Field& name) const {
  const auto id = find(name.text());
  if (id) return id.value();
  const auto other = explanations_.find(canonical(name.text()));
  fail(*name.node, other == explanations_.end()
                       ? unknown(noun_, name.text(), names_)
                       : fmt::format("{} is {}", quote(name.text()), other->second));
}

void Names::explain(std::string_view name, std::string what_it_is) {
  explanations_.emplace(canonical(name), std::move(what_it_is));
}

std::vector<Names::Entry> Names::entries_of(const Field& map) const {
  if (!map.is_map()) {
    fail(*map.node, fmt::format("{} must be a map with a key for each {}", map.key, noun_));
  }
  std::vector<Entry> entries;
  std::set<std::size_t> seen;
  for (const Node::Entry& entry : map.node->entries) {
    const std::size_t id = at({"a key", entry.key});
    if (seen.insert(id).second) {
      entries.push_back({id, {map.key, entry.value}});
    } else if (!entry.merged) {
      fail(*entry.key, fmt::format("{} {} is given twice", noun_, quote(entry.key->text)));
    }
  }
  return entries;
}

}  // namespace taktmap::yaml
