# Reading these takes a third of a program's build, so one empty program compiles them for all.
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_executable(test_headers ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp)
target_compile_options(test_headers PRIVATE -O0)
target_link_libraries(test_headers PRIVATE GTest::gmock_main)
target_precompile_headers(test_headers PRIVATE
  <algorithm> <chrono> <filesystem> <fstream> <random> <thread> <gmock/gmock.h>)

# One program a folder of tests. Tests that need the shared data skip where it is missing.
# They spend their time in the libraries, so optimising their own code would only slow the build.
function(taktmap_tests folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${folder}_tests ${sources})
  set_target_properties(${folder}_tests PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_link_libraries(${folder}_tests PRIVATE test_support GTest::gtest_main ${ARGN})
  target_precompile_headers(${folder}_tests REUSE_FROM test_headers)
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST)
endfunction()

taktmap_add_folders(.)
