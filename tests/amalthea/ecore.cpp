#include "amalthea/ecore.hpp"

#include <algorithm>
#include <iterator>
#include <sstream>
#include <stdexcept>

namespace taktmap::testing {
namespace {

std::string last_part(const std::string& text) { return text.substr(text.find_last_of("/:") + 1); }

std::vector<std::string> blank_separated(const char* text) {
  std::istringstream words(text);
  return {std::istream_iterator<std::string>(words), {}};
}

std::string type_of_feature(pugi::xml_node feature) {
  const auto plain = feature.attribute("eType");
  return last_part(
      (plain ? plain : feature.child("eGenericType").attribute("eClassifier")).value());
}

}  // namespace

Ecore::Ecore(const std::filesystem::path& file) {
  if (!schema_.load_file(file.c_str())) throw std::runtime_error("no schema " + file.string());
  for (const auto classifier : schema_.document_element().children("eClassifiers")) {
    classifiers_[classifier.attribute("name").value()] = classifier;
  }
}

void Ecore::collect(const std::string& name, Features& features,
                    std::vector<std::string>& lineage) const {
  lineage.push_back(name);
  const pugi::xml_node classifier = classifiers_.at(name);
  for (const auto feature : classifier.children("eStructuralFeatures")) {
    if (!feature.attribute("transient").as_bool()) {
      features[feature.attribute("name").value()] = feature;
    }
  }
  for (const std::string& super : blank_separated(classifier.attribute("eSuperTypes").value())) {
    collect(last_part(super), features, lineage);
  }
}

void Ecore::check(pugi::xml_node element, const std::string& declared,
                  std::vector<std::string>& found) const {
  const std::string name = last_part(element.attribute("xsi:type").as_string(declared.c_str()));
  const auto complain = [&](const std::string& what) { found.push_back(name + ": " + what); };
  if (!classifiers_.contains(name)) return complain("unknown class");
  Features features;
  std::vector<std::string> lineage;
  collect(name, features, lineage);
  if (classifiers_.at(name).attribute("abstract").as_bool()) complain("abstract");
  if (std::ranges::count(lineage, declared) == 0) complain("no " + declared);
  if (element.attribute("href")) return;

  std::map<std::string, std::size_t> counts;
  for (const auto attribute : element.attributes()) {
    const std::string key = attribute.name();
    if (key.find(':') != std::string::npos) continue;
    if (!features.contains(key)) return complain("unknown attribute " + key);
    const bool refers =
        features[key].attribute("xsi:type").value() == std::string("ecore:EReference");
    counts[key] = refers ? blank_separated(attribute.value()).size() : 1;
    const auto type = classifiers_.find(type_of_feature(features[key]));
    if (type != classifiers_.end() && type->second.child("eLiterals") &&
        !type->second.find_child_by_attribute("eLiterals", "name", attribute.value())) {
      complain("unknown literal in " + key);
    }
  }
  for (const auto child : element.children()) {
    if (!features.contains(child.name())) {
      return complain(std::string("unknown child ") + child.name());
    }
    ++counts[child.name()];
    check(child, type_of_feature(features[child.name()]), found);
  }
  for (const auto& [key, feature] : features) {
    const bool needed =
        feature.attribute("lowerBound").as_int() > 0 && !feature.attribute("defaultValueLiteral");
    const int most = feature.attribute("upperBound").as_int(1);
    if (needed && counts[key] == 0) complain("lacks " + key);
    if (most > 0 && counts[key] > static_cast<std::size_t>(most)) complain("too many " + key);
  }
}

std::vector<std::string> Ecore::violations(const std::string& document) const {
  pugi::xml_document tree;
  if (!tree.load_string(document.c_str())) return {"not well formed"};
  std::vector<std::string> found;
  check(tree.document_element(), "Amalthea", found);
  return found;
}

}  // namespace taktmap::testing
