# The Python module reads its keyword arguments with the table of options, so that is in a library.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(taktmap_cli STATIC ${sources})
target_compile_definitions(taktmap_cli PUBLIC TAKTMAP_VERSION="${PROJECT_VERSION}")
get_property(libraries GLOBAL PROPERTY TAKTMAP_LIBRARIES)
target_link_libraries(taktmap_cli PUBLIC ${libraries} PRIVATE CLI11::CLI11)

add_executable(taktmap main.cpp)
set_target_properties(taktmap PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(taktmap PRIVATE taktmap_cli)
if(TAKTMAP_STATIC)
  target_link_options(taktmap PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
