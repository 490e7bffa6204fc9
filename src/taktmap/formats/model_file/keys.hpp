#pragma once

#include <array>
#include <string_view>

/// The keys of a model file. A test holds schema/model.schema.json to these lists.
namespace taktmap::model_file {

inline constexpr auto model_keys =
    std::to_array<std::string_view>({"format", "name", "time_unit", "cores", "accelerators",
                                     "tasks", "chains", "constraints", "$schema"});
inline constexpr auto core_keys =
    std::to_array<std::string_view>({"type", "count", "name", "cpus"});
inline constexpr auto accelerator_keys = std::to_array<std::string_view>({"name", "policy"});
inline constexpr auto task_keys = std::to_array<std::string_view>(
    {"name", "period", "deadline", "wcet", "offload", "segments", "cores", "jitter", "blocking"});
inline constexpr auto segment_keys = std::to_array<std::string_view>({"name", "wcet", "offload"});
inline constexpr auto offload_keys =
    std::to_array<std::string_view>({"wcet", "pre", "post", "wait"});
inline constexpr auto chain_keys =
    std::to_array<std::string_view>({"name", "tasks", "max_latency", "communication"});
inline constexpr auto constraint_keys = std::to_array<std::string_view>({"apart", "together"});

}  // namespace taktmap::model_file
