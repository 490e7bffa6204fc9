taktmap_library(formats taktmap_analysis PkgConfig::yaml nlohmann_json::nlohmann_json)
