taktmap_library(search taktmap_analysis Threads::Threads)
target_link_libraries(taktmap_search PRIVATE taktmap::clp)
