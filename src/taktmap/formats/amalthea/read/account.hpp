#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "taktmap/formats/amalthea/document/xml.hpp"
#include "taktmap/formats/import/imported.hpp"

namespace taktmap::amalthea {

/// The notes of one reading. Objects of which the same is said share one: "tasks 'a', 'b': text".
/// A null subject stands for the whole model.
class Account {
 public:
  void read(std::string text) { add(Note::Kind::read, false, {}, std::move(text)); }
  void read(Node subject, std::string text) {
    add(Note::Kind::read, false, subject, std::move(text));
  }
  void assume(Node subject, std::string text) {
    add(Note::Kind::assumed, false, subject, std::move(text));
  }
  void leave_out(Node subject, std::string text) {
    add(Note::Kind::left_out, false, subject, std::move(text));
  }
  void fault(Node subject, std::string text) {
    add(Note::Kind::fault, false, subject, std::move(text));
  }
  /// A fault that rules out any guarantee. The text ends with the way forward.
  void stop(Node subject, std::string text);

  [[nodiscard]] bool stopped() const { return stopped_; }
  /// By kind, what stops the run last, and otherwise in the order of their making.
  [[nodiscard]] std::vector<Note> notes() const;

 private:
  using Topic = std::tuple<Note::Kind, bool, std::string, std::string>;

  struct Entry {
    Note note;
    std::string noun;
    std::vector<std::string> names;  ///< The first few.
    std::set<Node> subjects;
  };

  void add(Note::Kind kind, bool stops, Node subject, std::string text);

  std::vector<Entry> entries_;
  std::map<Topic, std::size_t> by_topic_;
  bool stopped_ = false;
};

/// "'a', 'b'", cut short if there are many.
std::string names_of(const std::vector<Node>& nodes);

}  // namespace taktmap::amalthea
