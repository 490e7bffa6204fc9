taktmap_library(milp taktmap_analysis)
target_link_libraries(taktmap_milp PRIVATE taktmap::cbc)
