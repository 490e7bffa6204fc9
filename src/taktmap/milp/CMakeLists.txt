pkg_check_modules(Cbc REQUIRED cbc)

taktmap_library(milp taktmap_analysis)
target_include_directories(taktmap_milp SYSTEM PRIVATE ${Cbc_INCLUDE_DIRS})
# Loading the shared CBC would cost every command more than proving a small model takes.
target_link_libraries(taktmap_milp PRIVATE
  libCbc.a libCgl.a libOsiClp.a libClp.a libOsi.a libCoinUtils.a
  liblapack.a libblas.a libgfortran.a libquadmath.a libbz2.a libz.a)
