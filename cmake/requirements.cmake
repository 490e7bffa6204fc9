# Looks for all that a build needs, and names every missing package in one message.

set(missing_packages "")

macro(taktmap_require found package)
  if(NOT ${found})
    list(APPEND missing_packages ${package})
  endif()
endmacro()

function(taktmap_refuse_if_missing)
  if(missing_packages)
    list(REMOVE_DUPLICATES missing_packages)
    list(JOIN missing_packages " " names)
    message(FATAL_ERROR "taktmap needs packages that are missing. On Debian or Ubuntu, run:\n"
                        "  apt-get install ${names}\n")
  endif()
endfunction()

include(CheckLanguage)
check_language(CXX)
taktmap_require(CMAKE_CXX_COMPILER g++)
find_package(PkgConfig QUIET)
taktmap_require(PKG_CONFIG_FOUND pkg-config)
if(missing_packages)
  # CMake would otherwise remember that there is no compiler.
  unset(CMAKE_CXX_COMPILER CACHE)
  taktmap_refuse_if_missing()
endif()
enable_language(CXX)

find_package(Threads REQUIRED)
find_package(fmt QUIET)
taktmap_require(fmt_FOUND libfmt-dev)
find_package(nlohmann_json QUIET)
taktmap_require(nlohmann_json_FOUND nlohmann-json3-dev)
find_package(CLI11 QUIET)
taktmap_require(CLI11_FOUND libcli11-dev)

macro(taktmap_require_module name module package)
  pkg_check_modules(${name} QUIET ${module})
  taktmap_require(${name}_FOUND ${package})
  list(APPEND pkg_config_modules ${module})
endmacro()

taktmap_require_module(utf8proc libutf8proc libutf8proc-dev)
taktmap_require_module(yaml yaml-0.1 libyaml-dev)
taktmap_require_module(pugixml pugixml libpugixml-dev)
taktmap_require_module(minizip minizip libminizip-dev)
taktmap_require_module(clp clp coinor-libcbc-dev)
taktmap_require_module(cbc cbc coinor-libcbc-dev)

# COIN-OR may link these without its package depending on them.
macro(taktmap_require_for_coin library package)
  if(${library} IN_LIST cbc_LIBRARIES)
    find_library(${library}_library ${library} HINTS ${cbc_LIBRARY_DIRS})
    taktmap_require(${library}_library ${package})
  endif()
endmacro()

taktmap_require_for_coin(lapack liblapack-dev)
taktmap_require_for_coin(blas libblas-dev)
taktmap_require_for_coin(bz2 libbz2-dev)
taktmap_require_for_coin(z zlib1g-dev)

if(TAKTMAP_PYTHON)
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
  taktmap_require(Python_FOUND python3-dev)
  if(Python_FOUND)
    find_package(pybind11 CONFIG QUIET HINTS ${Python_SITELIB}/pybind11)
    taktmap_require(pybind11_FOUND pybind11-dev)
  endif()
elseif(TAKTMAP_INSTALL)
  find_package(Python 3.10 QUIET COMPONENTS Interpreter)
  taktmap_require(Python_FOUND python3)
endif()

if(TAKTMAP_TESTS)
  find_package(GTest QUIET)
  taktmap_require(GTest_FOUND libgmock-dev)
endif()

taktmap_refuse_if_missing()
