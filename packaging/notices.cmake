# Installs the licences of the libraries that the build used, as the system has them at that time.
# Further arguments are the folders of more libraries.
function(taktmap_install_notices destination)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libstdc++.a
    OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(used ${runtime} ${fmt_DIR} ${nlohmann_json_DIR} ${CLI11_DIR} ${ARGN})

  get_property(imported DIRECTORY ${PROJECT_SOURCE_DIR} PROPERTY IMPORTED_TARGETS)
  list(FILTER imported INCLUDE REGEX ^taktmap::)
  foreach(target IN LISTS imported)
    # Both the archives, for the program, and the shared libraries, which a wheel bundles.
    get_target_property(libraries ${target} INTERFACE_LINK_LIBRARIES)
    string(REGEX MATCHALL "/[^;,>]+" files "${libraries}")
    list(APPEND used ${files})
  endforeach()
  list(FILTER used EXCLUDE REGEX "/lib(m|pthread|rt)\\.")  # The C library is never passed on.

  set(notices ${PROJECT_BINARY_DIR}/THIRD-PARTY-NOTICES)
  set(command ${Python_EXECUTABLE} ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/notices.py ${notices} ${used})
  install(CODE "set(command [[${command}]])
    execute_process(COMMAND \${command} COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${notices} DESTINATION ${destination})
endfunction()
