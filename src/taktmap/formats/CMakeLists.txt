taktmap_library(formats taktmap_analysis taktmap::yaml nlohmann_json::nlohmann_json)
