cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(sdecay VERSION ${version} LANGUAGES C
  DESCRIPTION "Decay widths and branching ratios of every MSSM particle")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(SDECAY_COMMAND "Build the sdecay command" ${is_top_level})
option(SDECAY_INSTALL "Install sdecay with the project" ${is_top_level})
set(SDECAY_CARGO_PROFILE release CACHE STRING "The Cargo profile to build with")
set(SDECAY_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")

# On its own, the project also compiles the Fortran module, if it finds a compiler.
if(is_top_level)
  include(CheckLanguage)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
  endif()
endif()

set(library_dir "${PROJECT_BINARY_DIR}/lib")
set(command_dir "${PROJECT_BINARY_DIR}/bin")
include(cmake/targets.cmake)
include(cmake/cargo.cmake)

sdecay_cargo_libraries(sdecay)
sdecay_import_library(sdecay sdecay::shared sdecay::static "${library_dir}" "${PROJECT_SOURCE_DIR}/include" GLOBAL)
add_dependencies(sdecay::shared sdecay_libraries)
add_dependencies(sdecay::static sdecay_libraries)
sdecay_add_fortran_targets("${PROJECT_SOURCE_DIR}/include/sdecay.f90")
if(SDECAY_COMMAND)
  sdecay_cargo_command()
endif()
if(SDECAY_INSTALL)
  include(cmake/install.cmake)
endif()
