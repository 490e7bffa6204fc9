# What is installed, in two components that are also the Debian packages: `program` and `library`.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
include(packaging/notices.cmake)

# The program, with its manual.

file(GLOB generators CONFIGURE_DEPENDS packaging/*.py)
set(manual_page ${PROJECT_BINARY_DIR}/taktmap.1)
set(completions ${PROJECT_BINARY_DIR}/completions)
add_custom_command(
  OUTPUT ${manual_page} ${completions}/taktmap ${completions}/_taktmap ${completions}/taktmap.fish
  COMMAND Python::Interpreter -B manual_page.py $<TARGET_FILE:taktmap> ${manual_page}
  COMMAND Python::Interpreter -B completions.py $<TARGET_FILE:taktmap> ${completions}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/packaging
  DEPENDS taktmap ${generators}
  COMMENT "Writing the manual page and the completions")
add_custom_target(manual_page ALL DEPENDS ${manual_page})

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
install(TARGETS taktmap)
install(FILES ${manual_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completions}/taktmap
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${completions}/taktmap.fish
  DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d)
# Debian's zsh looks in the first under /usr, and in the second under /usr/local.
foreach(folder vendor-completions site-functions)
  install(FILES ${completions}/_taktmap DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder})
endforeach()
install(FILES README.md LICENSE TYPE DOC)
taktmap_install_notices(${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples schema TYPE DOC PATTERN __pycache__ EXCLUDE)

# The library: the objects of every folder in one archive, so that the folders are no interface.

get_property(libraries GLOBAL PROPERTY TAKTMAP_LIBRARIES)
set(dependency_modules ${pkg_config_modules})
if(TARGET taktmap_fmt)
  list(APPEND libraries taktmap_fmt)
else()
  list(APPEND dependency_modules fmt)
endif()
list(JOIN dependency_modules " " dependency_modules)

add_library(taktmap_whole STATIC)
add_library(taktmap::taktmap ALIAS taktmap_whole)
set_target_properties(taktmap_whole PROPERTIES
  OUTPUT_NAME taktmap EXPORT_NAME taktmap LINKER_LANGUAGE CXX)
foreach(library IN LISTS libraries)
  get_target_property(type ${library} TYPE)
  if(type STREQUAL STATIC_LIBRARY)
    target_sources(taktmap_whole PRIVATE $<TARGET_OBJECTS:${library}>)
  endif()
endforeach()
target_link_libraries(taktmap_whole INTERFACE
  "$<BUILD_INTERFACE:${libraries}>"
  $<INSTALL_INTERFACE:PkgConfig::taktmap_dependencies> Threads::Threads)
target_compile_features(taktmap_whole INTERFACE cxx_std_20)

add_library(taktmap_arbiter_headers INTERFACE)
set_target_properties(taktmap_arbiter_headers PROPERTIES EXPORT_NAME arbiter)
target_link_libraries(taktmap_arbiter_headers INTERFACE Threads::Threads)
target_compile_features(taktmap_arbiter_headers INTERFACE cxx_std_17)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(library_documents ${CMAKE_INSTALL_DATAROOTDIR}/doc/libtaktmap-dev)
install(FILES LICENSE DESTINATION ${library_documents})
taktmap_install_notices(${library_documents})

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/taktmap)
install(TARGETS taktmap_whole EXPORT taktmap-library
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS taktmap_arbiter_headers EXPORT taktmap-arbiter
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(export taktmap-library taktmap-arbiter)
  install(EXPORT ${export} NAMESPACE taktmap:: DESTINATION ${package_folder})
endforeach()

# The public headers are the umbrella, the arbiter's, and whatever they include.
file(GLOB pending RELATIVE ${PROJECT_SOURCE_DIR}/src src/taktmap/*.hpp src/taktmap/arbiter/*.hpp)
set(public_headers "")
while(pending)
  list(POP_FRONT pending header)
  if(NOT header IN_LIST public_headers)
    list(APPEND public_headers ${header})
    file(STRINGS src/${header} includes REGEX "^#include \"taktmap/")
    list(TRANSFORM includes REPLACE "^#include \"([^\"]+)\".*" "\\1")
    list(APPEND pending ${includes})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES src/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/${header})
  endif()
endwhile()

set(dependency_packages coinor-libcbc-dev libblas-dev libbz2-dev libfmt-dev liblapack-dev
  libminizip-dev libpugixml-dev libutf8proc-dev libyaml-dev pkg-config zlib1g-dev)
list(JOIN dependency_packages ", " CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS)
list(JOIN dependency_packages " " dependency_packages)
configure_file(cmake/taktmap-config.cmake.in package/taktmap-config.cmake @ONLY)
# What compiles against one release compiles against every later one.
write_basic_package_version_file(package/taktmap-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})

# The Debian packages.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The taktmap project")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/dist)
set(CPACK_STRIP_FILES ON)
set(CPACK_COMPONENTS_ALL program library)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME taktmap)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The program, its manual and its examples.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libtaktmap-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The C++ library, its headers and its CMake package.")
include(CPack)
