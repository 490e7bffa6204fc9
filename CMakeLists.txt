cmake_minimum_required(VERSION 3.25)
project(taktmap VERSION 0.1.0 LANGUAGES NONE
  DESCRIPTION "Maps real-time tasks to unlike cores and accelerators")

option(TAKTMAP_TESTS "Build the tests" ON)
option(TAKTMAP_PYTHON "Build the Python module" OFF)
option(TAKTMAP_INSTALL "Build the C++ library, manual pages and completions to install" ON)
option(TAKTMAP_WERROR "Treat compiler warnings as errors" OFF)
option(TAKTMAP_STATIC "Link all but the C library statically, for a quick start" ${LINUX})
option(TAKTMAP_UNITY "Compile each library as one unit, which shortens a whole build" ON)
set(TAKTMAP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_UNITY_BUILD ${TAKTMAP_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# One set of objects serves the program, the Python module and the installed library. With their
# symbols hidden, they are optimised as those of a program are.
if(TAKTMAP_PYTHON)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
if(CMAKE_POSITION_INDEPENDENT_CODE)
  set(CMAKE_CXX_VISIBILITY_PRESET hidden)
  set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
endif()

include(cmake/requirements.cmake)

# Fused multiply-adds round differently, and the search must take the same path on every machine.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
if(TAKTMAP_WERROR)
  add_compile_options(-Werror)
endif()
if(TAKTMAP_SANITIZE)
  add_compile_options(-fsanitize=${TAKTMAP_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${TAKTMAP_SANITIZE})
endif()
# The same checks as calls compile a third sooner. They stay inline where the tests spend their time.
if(TAKTMAP_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  add_compile_options(--param=asan-instrumentation-with-call-threshold=0)
  set(inline_checks --param=asan-instrumentation-with-call-threshold=7000)
endif()

include(cmake/libraries.cmake)

# One library a folder, so that the linker enforces the direction of the dependencies.
function(taktmap_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(taktmap_${name} STATIC ${sources})
  target_include_directories(taktmap_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(taktmap_${name} PUBLIC ${ARGN})
  if(name MATCHES "^(analysis|search|simulation)$")
    target_compile_options(taktmap_${name} PRIVATE ${inline_checks})
  endif()
  set_property(GLOBAL APPEND PROPERTY TAKTMAP_LIBRARIES taktmap_${name})
endfunction()

function(taktmap_add_folders parent)
  file(GLOB lists CONFIGURE_DEPENDS ${parent}/*/CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

taktmap_add_folders(src/taktmap)
add_subdirectory(src/cli)
add_subdirectory(bench)

if(TAKTMAP_PYTHON)
  add_subdirectory(python)
endif()
if(TAKTMAP_INSTALL)
  include(cmake/install.cmake)
endif()

if(TAKTMAP_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
