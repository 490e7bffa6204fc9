taktmap_library(formats
  taktmap_analysis taktmap::yaml taktmap::pugixml taktmap::minizip nlohmann_json::nlohmann_json)
