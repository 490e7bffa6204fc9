find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(taktmap ${sources})
set_target_properties(taktmap PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(taktmap PRIVATE TAKTMAP_VERSION="${PROJECT_VERSION}")
target_link_libraries(taktmap PRIVATE
  taktmap_formats taktmap_generate taktmap_report taktmap_sweep CLI11::CLI11)
if(TAKTMAP_STATIC)
  target_link_options(taktmap PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
