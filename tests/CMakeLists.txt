find_package(GTest REQUIRED)

# One program a folder of tests. Tests that need the shared data skip where it is missing.
function(taktmap_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  target_include_directories(${folder}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${folder}_tests PRIVATE TAKTMAP_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${folder}_tests PRIVATE GTest::gmock GTest::gtest_main ${ARGN})
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST)
endfunction()

taktmap_tests(model taktmap_formats)
taktmap_tests(analysis taktmap_formats taktmap_generate)
taktmap_tests(formats taktmap_formats taktmap_generate)
taktmap_tests(report taktmap_formats taktmap_report)
taktmap_tests(generate taktmap_formats taktmap_generate)
taktmap_tests(milp taktmap_milp taktmap_search taktmap_formats taktmap_generate tiny_models)
taktmap_tests(sweep taktmap_sweep)
taktmap_tests(cli taktmap_formats)
target_compile_definitions(cli_tests PRIVATE TAKTMAP_PROGRAM="$<TARGET_FILE:taktmap>")
add_dependencies(cli_tests taktmap)

# These spend their time in the libraries, so optimising their own code would only slow the build.
# So would reading GoogleTest's headers once for each file.
foreach(folder model analysis formats report generate milp sweep cli)
  target_compile_options(${folder}_tests PRIVATE -O0)
  set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endforeach()
add_library(tiny_models STATIC support/tiny_models.cpp)
target_include_directories(tiny_models PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(tiny_models PUBLIC taktmap_model)

taktmap_tests(search taktmap_search taktmap_formats taktmap_generate tiny_models)
