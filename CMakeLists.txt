cmake_minimum_required(VERSION 3.25)
project(taktmap VERSION 0.1.0 LANGUAGES CXX)

option(TAKTMAP_TESTS "Build the tests" ON)
option(TAKTMAP_WERROR "Treat compiler warnings as errors" OFF)
option(TAKTMAP_STATIC "Link all but the C library statically, for a quick start" ${LINUX})
set(TAKTMAP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-adds round differently, and the search must take the same path on every machine.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
if(TAKTMAP_WERROR)
  add_compile_options(-Werror)
endif()
if(TAKTMAP_SANITIZE)
  add_compile_options(-fsanitize=${TAKTMAP_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${TAKTMAP_SANITIZE})
endif()

include(cmake/libraries.cmake)

# One library a folder, so that the linker enforces the direction of the dependencies.
function(taktmap_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(taktmap_${name} STATIC ${sources})
  target_include_directories(taktmap_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(taktmap_${name} PUBLIC ${ARGN})
endfunction()

add_subdirectory(src/taktmap/model)
add_subdirectory(src/taktmap/formats)
add_subdirectory(src/taktmap/report)
add_subdirectory(src/taktmap/generate)
add_subdirectory(src/cli)
add_subdirectory(src/taktmap/analysis)
add_subdirectory(src/taktmap/search)
add_subdirectory(src/taktmap/milp)
add_subdirectory(src/taktmap/sweep)

add_subdirectory(bench)

if(TAKTMAP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
