file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
pybind11_add_module(_core MODULE NO_EXTRAS ${sources})
target_include_directories(_core PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(_core PRIVATE taktmap_cli)
# Calls spend their time in the libraries, so more optimisation would only slow the build.
target_compile_options(_core PRIVATE -O1)
target_link_options(_core PRIVATE LINKER:--gc-sections LINKER:--as-needed)

if(SKBUILD)
  install(TARGETS _core DESTINATION taktmap)
  install(TARGETS taktmap DESTINATION ${SKBUILD_SCRIPTS_DIR})
  return()
endif()

# The package is whole in the build tree too, for PYTHONPATH=build/python.
set(package ${CMAKE_CURRENT_BINARY_DIR}/taktmap)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB parts CONFIGURE_DEPENDS taktmap/*)
list(FILTER parts EXCLUDE REGEX __pycache__$)
foreach(part IN LISTS parts)
  cmake_path(GET part FILENAME name)
  file(CREATE_LINK ${part} ${package}/${name} SYMBOLIC)
endforeach()
