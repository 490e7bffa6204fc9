#include "taktmap/formats/amalthea/read/reading.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include "taktmap/formats/amalthea/document/quantities.hpp"
#include "taktmap/formats/words.hpp"
#include "taktmap/model/text.hpp"

namespace taktmap::amalthea {
namespace {

using Candidates = std::vector<std::vector<Node>>;

/// The objects that `pattern` names in the first list where it names any. A name as it stands goes
/// before a pattern, so that no name needs escaping.
std::vector<Node> named(const Candidates& lists, const std::string& pattern) {
  for (const bool exactly : {true, false}) {
    const auto fits = [&](const std::string& name) {
      return exactly ? canonical(name) == canonical(pattern)
                     : ::fnmatch(pattern.c_str(), name.c_str(), 0) == 0;
    };
    for (const std::vector<Node>& list : lists) {
      std::vector<Node> found;
      for (const Node node : list) {
        const std::string name(name_of(node));
        const std::string qualifier = fmt::format("{}:", class_of(node));
        if (fits(pattern.starts_with(qualifier) ? qualifier + name : name)) found.push_back(node);
      }
      if (!found.empty()) return found;
    }
  }
  std::vector<std::string_view> known;
  for (const std::vector<Node>& list : lists) {
    for (const Node node : list) known.push_back(name_of(node));
  }
  throw InputError(unknown("name", pattern, known));
}

/// Calls `store` with each object and the value of each "NAME=VALUE".
template <typename Store>
void for_each_setting(std::string_view option, const std::vector<std::string>& settings,
                      const Candidates& lists, Store store) {
  for (const std::string& setting : settings) {
    try {
      const std::size_t sign = setting.rfind('=');
      if (sign == std::string::npos) throw InputError(quote(setting) + " is not NAME=VALUE");
      for (const Node node : named(lists, setting.substr(0, sign))) {
        store(node, setting.substr(sign + 1));
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", option, error.cause()));
    }
  }
}

std::vector<Node> of_class(std::vector<Node> nodes, std::string_view class_name) {
  std::erase_if(nodes, [&](Node node) { return class_of(node) != class_name; });
  return nodes;
}

Candidates omissible(const Scope& scope) {
  return {scope.all("swModel", "tasks"),
          scope.all("swModel", "isrs"),
          scope.all("swModel", "runnables"),
          scope.all("osModel", "semaphores"),
          scope.all("osModel", "osOverheads"),
          scope.schedulers(),
          scope.controllers(),
          scope.all("constraintsModel", "eventChains"),
          scope.all("swModel", "processChains"),
          scope.all("constraintsModel", "requirements"),
          scope.all("constraintsModel", "timingConstraints"),
          scope.all("constraintsModel", "affinityConstraints"),
          scope.units()};
}

}  // namespace

Reading::Reading(const Scope& documents, const ImportOptions& chosen)
    : scope(documents), options(chosen) {
  for (const std::string& pattern : options.omit) {
    try {
      for (const Node node : named(omissible(scope), pattern)) {
        omitted.insert(node);
        account.leave_out(node, class_of(node) == "TaskScheduler"
                                    ? "its algorithm and overhead, by --omit; it counts as "
                                      "preemptive with fixed priorities"
                                    : "by --omit, with all the time that it takes or limits");
      }
    } catch (const InputError& error) {
      throw InputError("--omit: " + error.cause());
    }
  }
  for_each_setting("--period", options.periods,
                   {scope.all("swModel", "tasks"), scope.all("swModel", "isrs")},
                   [&](Node process, const std::string& value) {
                     periods[process] = parse_time(value, std::nullopt, Rounding::down);
                     if (periods[process] == Duration{}) throw InputError("the period is zero");
                   });
  for_each_setting("--clock", options.clocks,
                   {of_class(scope.all("hwModel", "definitions"), "ProcessingUnitDefinition"),
                    scope.units(), of_class(scope.all("hwModel", "domains"), "FrequencyDomain")},
                   [&](Node owner, const std::string& value) {
                     clocks[owner] = parse_hertz(value);
                     account.assume(owner, fmt::format("a clock of {}, by --clock", value));
                   });
  if (options.round_runnables && *options.round_runnables <= Duration{}) {
    throw InputError("--round-runnables: the time must be above 0");
  }
}

std::vector<Node> Reading::kept(const char* part, const char* tag) const {
  std::vector<Node> nodes = scope.all(part, tag);
  std::erase_if(nodes, [&](Node node) { return omitted.contains(node); });
  return nodes;
}

std::vector<Node> Reading::processes() const {
  std::vector<Node> nodes = kept("swModel", "tasks");
  for (const Node routine : kept("swModel", "isrs")) nodes.push_back(routine);
  return nodes;
}

}  // namespace taktmap::amalthea
