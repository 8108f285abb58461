# cmake -S examples_fortran -B build-fortran -DCMAKE_PREFIX_PATH=<where sdecay is installed>
cmake_minimum_required(VERSION 3.20)
project(sdecay_examples_fortran Fortran)

find_package(sdecay REQUIRED)
set(SDECAY_TARGET sdecay::fortran CACHE STRING "sdecay::fortran or sdecay::fortran_static")

foreach(name from_file in_memory gluino_cascade)
  add_executable(${name} ${name}.f90)
  target_link_libraries(${name} PRIVATE ${SDECAY_TARGET})
endforeach()

# A program written for SUSY-HIT needs only the other library.
add_executable(common_blocks common_blocks.f)
string(REPLACE fortran legacy legacy_target ${SDECAY_TARGET})
target_link_libraries(common_blocks PRIVATE ${legacy_target})
if(CMAKE_Fortran_COMPILER_ID STREQUAL GNU)
  target_compile_options(common_blocks PRIVATE -std=legacy)
endif()
