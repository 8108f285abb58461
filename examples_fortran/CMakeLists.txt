# cmake -S examples_fortran -B build-fortran -DCMAKE_PREFIX_PATH=<where sdecay is installed>
cmake_minimum_required(VERSION 3.20)
project(sdecay_examples_fortran Fortran)

find_package(sdecay REQUIRED)
set(SDECAY_TARGET sdecay::fortran CACHE STRING "sdecay::fortran or sdecay::fortran_static")

foreach(name from_file in_memory)
  add_executable(${name} ${name}.f90)
  target_link_libraries(${name} PRIVATE ${SDECAY_TARGET})
endforeach()
