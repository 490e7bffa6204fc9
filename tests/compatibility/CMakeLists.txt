# Users' programs, against the library as it is installed. scripts/check-packages builds them again
# with find_package.
if(NOT TARGET taktmap::taktmap)
  return()
endif()

add_executable(compatible_program program.cpp)
add_executable(example_deploy ${PROJECT_SOURCE_DIR}/examples/cpp/deploy.cpp)
foreach(program compatible_program example_deploy)
  target_compile_options(${program} PRIVATE -O0)
  target_link_libraries(${program} PRIVATE taktmap::taktmap)
endforeach()

add_test(NAME Compatibility.TheCppProgramPasses
  COMMAND compatible_program ${CMAKE_CURRENT_SOURCE_DIR}/format-1)
add_test(NAME Examples.TheCppOneSolvesWaters
  COMMAND example_deploy ${PROJECT_SOURCE_DIR}/examples/waters2019.yaml)
set_tests_properties(Examples.TheCppOneSolvesWaters PROPERTIES PASS_REGULAR_EXPRESSION "^optimal")
