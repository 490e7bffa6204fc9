find_package(Threads REQUIRED)

# Headers only, and nothing else of taktmap: applications may copy this folder.
add_library(taktmap_arbiter INTERFACE)
target_include_directories(taktmap_arbiter INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_compile_features(taktmap_arbiter INTERFACE cxx_std_17)
target_link_libraries(taktmap_arbiter INTERFACE Threads::Threads)

if(EXISTS ${PROJECT_SOURCE_DIR}/examples/arbiter/CMakeLists.txt)
  add_subdirectory(${PROJECT_SOURCE_DIR}/examples/arbiter example EXCLUDE_FROM_ALL)
endif()
