# Other people's libraries, as taktmap::fmt, ::utf8proc, ::yaml, ::pugixml, ::minizip, ::clp, ::cbc.
#
# Loading shared libraries takes longer than solving a small model, so under TAKTMAP_STATIC programs
# get the archives, where all of them exist. The Python module never does: Debian's archives are not
# position-independent.

function(taktmap_import name)
  add_library(taktmap::${name} INTERFACE IMPORTED)
  target_include_directories(taktmap::${name} INTERFACE ${${name}_INCLUDE_DIRS})
  target_compile_options(taktmap::${name} INTERFACE ${${name}_CFLAGS_OTHER})

  set(archives "")
  set(static ${TAKTMAP_STATIC})
  foreach(library IN LISTS ARGN)
    find_library(${library}_archive lib${library}.a
      HINTS ${${name}_LIBRARY_DIRS} ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
    list(APPEND archives ${${library}_archive})
    if(static AND NOT ${library}_archive)
      message(STATUS "There is no lib${library}.a, so ${name} is linked as a shared library")
      set(static OFF)
    endif()
  endforeach()

  set(libraries ${${name}_LINK_LIBRARIES})
  if(static)
    set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
    set(libraries "$<IF:${is_program},${archives},${libraries}>")
  endif()
  set_property(TARGET taktmap::${name} PROPERTY INTERFACE_LINK_LIBRARIES "${libraries}")
endfunction()

# Archives do not say what they need in turn.
set(clp_archives Clp CoinUtils lapack blas gfortran bz2 z)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  list(APPEND clp_archives quadmath)
endif()

taktmap_import(utf8proc utf8proc)
taktmap_import(yaml yaml)
taktmap_import(pugixml pugixml)
taktmap_import(minizip minizip z)
taktmap_import(clp ${clp_archives})
taktmap_import(cbc Cbc Cgl OsiClp Osi ${clp_archives})

if(TAKTMAP_STATIC AND fmt_VERSION_MAJOR EQUAL 9)
  add_library(taktmap_fmt STATIC ${CMAKE_CURRENT_LIST_DIR}/static_fmt.cpp)
  target_include_directories(taktmap_fmt SYSTEM PUBLIC
    $<TARGET_PROPERTY:fmt::fmt,INTERFACE_INCLUDE_DIRECTORIES>)
  add_library(taktmap::fmt ALIAS taktmap_fmt)
else()
  add_library(taktmap::fmt ALIAS fmt::fmt)
endif()
