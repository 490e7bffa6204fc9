#pragma once

#include <fstream>
#include <nlohmann/json.hpp>

#include "analysis/ranked.hpp"
#include "support/paths.hpp"

namespace taktmap::testing {

/// The cases with triggers that pyCPA has analysed. The shared data must be there.
inline std::vector<nlohmann::json> triggered_peers() {
  std::vector<nlohmann::json> peers;
  std::ifstream file(shared_path("reference/peer-cases.jsonl"));
  for (std::string line; std::getline(file, line);) {
    auto peer = nlohmann::json::parse(line);
    if (peer["kind"].get<std::string>().starts_with("triggered")) peers.push_back(std::move(peer));
  }
  return peers;
}

inline Ranked system_of_peer(const nlohmann::json& peer) {
  std::vector<std::string> tasks;
  for (const auto& task : peer["tasks"]) {
    std::string keys = fmt::format("cores: [c_{}]", task["core"].dump());
    for (const char* key : {"wcet", "bcet", "period", "jitter", "after", "every"}) {
      if (task.contains(key)) keys += fmt::format(", {}: {}", key, task[key].dump());
    }
    if (task.contains("join")) keys += task["join"] == "or" ? ", join: any" : ", join: all";
    tasks.push_back(keys);
  }
  std::string chains = "chains:";
  for (const auto& path : peer["paths"])
    chains += fmt::format("\n- {{name: c{}, tasks: {}}}", chains.size(), path["tasks"].dump());
  Ranked set(tasks, "no-contention", chains);
  for (TaskId id = 0; id < tasks.size(); ++id)
    set.deployment[id].priority = peer["tasks"][id]["priority"];
  return set;
}

}  // namespace taktmap::testing
