pkg_check_modules(Clp REQUIRED clp)

taktmap_library(search taktmap_analysis Threads::Threads)
target_include_directories(taktmap_search SYSTEM PRIVATE ${Clp_INCLUDE_DIRS})
# Loading the shared Clp, LAPACK and BLAS would take longer than proving a small model.
target_link_libraries(taktmap_search PRIVATE
  libClp.a libCoinUtils.a liblapack.a libblas.a libgfortran.a $<$<STREQUAL:${CMAKE_SYSTEM_PROCESSOR},x86_64>:libquadmath.a> libbz2.a libz.a)
