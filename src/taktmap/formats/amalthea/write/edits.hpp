#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "taktmap/formats/amalthea/document/document.hpp"

namespace taktmap::amalthea {

/// Changes to one document, made in its text so that all else stays as it was written. Each
/// function takes an element of the document, or one that `add` returned.
class Edits {
 public:
  explicit Edits(const Document& document);

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] bool holds(Node node) const { return document_.holds(node) || is_new(node); }

  /// A new element, after the last of its kind.
  Node add(Node parent, const char* tag);
  /// The root's child of this name, which is added if need be.
  Node part(const char* tag);
  /// No value removes the attribute.
  void set(Node element, const std::string& name, std::optional<std::string> value);
  /// Gives a new element its `xsi:type`, under the document's own prefixes.
  void set_class(Node element, std::string_view class_name);
  void remove(Node element) { removed_.push_back(element); }

  /// The document's own bytes if nothing was changed, and otherwise UTF-8.
  [[nodiscard]] std::string result() const;

 private:
  [[nodiscard]] bool is_new(Node node) const { return node.root() == drafts_; }

  const Document& document_;
  pugi::xml_document drafts_;
  std::map<Node, Node> added_;  ///< By parent: the draft that holds its new children.
  std::map<Node, std::map<std::string, std::optional<std::string>>> attributes_;
  std::vector<Node> removed_;
};

}  // namespace taktmap::amalthea
