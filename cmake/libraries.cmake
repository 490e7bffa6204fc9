# Other people's libraries, as taktmap::fmt, ::utf8proc, ::yaml, ::clp and ::cbc.
# Loading shared libraries takes longer than solving a small model, hence TAKTMAP_STATIC.

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

function(taktmap_import name module)
  pkg_check_modules(${name} REQUIRED IMPORTED_TARGET ${module})
  find_library(${name}_archive lib${name}.a HINTS ${${name}_LIBRARY_DIRS})
  add_library(taktmap::${name} INTERFACE IMPORTED)
  if(TAKTMAP_STATIC AND ${name}_archive)
    target_include_directories(taktmap::${name} INTERFACE ${${name}_INCLUDE_DIRS})
    target_link_libraries(taktmap::${name} INTERFACE ${${name}_archive})
  else()
    target_link_libraries(taktmap::${name} INTERFACE PkgConfig::${name})
  endif()
endfunction()

taktmap_import(utf8proc libutf8proc)
taktmap_import(yaml yaml-0.1)

# COIN-OR's archives do not say what they need in turn.
set(coin_archives libClp.a libCoinUtils.a liblapack.a libblas.a libgfortran.a libbz2.a libz.a)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  list(APPEND coin_archives libquadmath.a)
endif()

function(taktmap_import_coin name)
  pkg_check_modules(${name} REQUIRED ${name})
  add_library(taktmap::${name} INTERFACE IMPORTED)
  target_include_directories(taktmap::${name} INTERFACE ${${name}_INCLUDE_DIRS})
  if(TAKTMAP_STATIC)
    target_link_libraries(taktmap::${name} INTERFACE ${ARGN} ${coin_archives})
  else()
    target_link_libraries(taktmap::${name} INTERFACE ${${name}_LINK_LIBRARIES})
  endif()
endfunction()

taktmap_import_coin(clp)
taktmap_import_coin(cbc libCbc.a libCgl.a libOsiClp.a libOsi.a)

if(TAKTMAP_STATIC AND fmt_VERSION_MAJOR EQUAL 9)
  add_library(taktmap_fmt STATIC ${CMAKE_CURRENT_LIST_DIR}/static_fmt.cpp)
  target_include_directories(taktmap_fmt SYSTEM PUBLIC
    $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
  add_library(taktmap::fmt ALIAS taktmap_fmt)
else()
  add_library(taktmap::fmt ALIAS fmt::fmt)
endif()
