#pragma once

#include <filesystem>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <vector>

namespace taktmap::testing {

/// One version's metamodel, as a check of documents that shares nothing with the reader.
class Ecore {
 public:
  explicit Ecore(const std::filesystem::path& file);

  /// Unknown or abstract classes, unknown features and literals, and wrong numbers of values.
  [[nodiscard]] std::vector<std::string> violations(const std::string& document) const;

 private:
  using Features = std::map<std::string, pugi::xml_node>;

  void collect(const std::string& name, Features& features,
               std::vector<std::string>& lineage) const;
  void check(pugi::xml_node element, const std::string& declared,
             std::vector<std::string>& found) const;

  pugi::xml_document schema_;
  std::map<std::string, pugi::xml_node> classifiers_;
};

}  // namespace taktmap::testing
