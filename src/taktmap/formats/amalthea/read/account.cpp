#include "taktmap/formats/amalthea/read/account.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

constexpr std::size_t most_names_listed = 20;

std::string listed(const std::vector<std::string>& names, std::size_t count) {
  return join(names, ", ") +
         (count > names.size() ? fmt::format(" and {} more", count - names.size()) : "");
}

}  // namespace

void Account::stop(Node subject, std::string text) {
  stopped_ = true;
  add(Note::Kind::fault, true, subject, std::move(text));
}

void Account::add(Note::Kind kind, bool stops, Node subject, std::string text) {
  const std::string noun(noun_of(subject));
  const auto [place, is_new] = by_topic_.try_emplace({kind, stops, noun, text}, entries_.size());
  if (is_new) entries_.push_back({{kind, std::move(text), stops}, noun});
  Entry& entry = entries_[place->second];
  if (subject && entry.subjects.insert(subject).second && entry.names.size() < most_names_listed) {
    entry.names.push_back(quote(name_of(subject)));
  }
}

std::vector<Note> Account::notes() const {
  std::vector<Note> notes;
  for (const Entry& entry : entries_) {
    Note& note = notes.emplace_back(entry.note);
    const std::size_t count = entry.subjects.size();
    if (count == 0) continue;
    const std::string plural = entry.noun == "stimulus" ? "stimuli" : entry.noun + 's';
    note.text = fmt::format("{} {}: {}", count == 1 ? entry.noun : plural,
                            listed(entry.names, count), note.text);
  }
  std::ranges::stable_sort(notes, {}, [](const Note& n) { return std::pair(n.kind, n.stops); });
  return notes;
}

std::string names_of(const std::vector<Node>& nodes) {
  std::vector<std::string> names;
  for (const Node node : nodes) {
    if (names.size() < most_names_listed) names.push_back(quote(name_of(node)));
  }
  return listed(names, nodes.size());
}

}  // namespace taktmap::amalthea
