# cmake -S examples_c -B build-c -DCMAKE_PREFIX_PATH=<where sdecay is installed>
cmake_minimum_required(VERSION 3.20)
project(sdecay_examples_c C CXX)

find_package(sdecay REQUIRED)
set(SDECAY_TARGET sdecay::shared CACHE STRING "sdecay::shared or sdecay::static")

foreach(source from_file.c in_memory.c from_model.c first_decay.cpp)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${SDECAY_TARGET})
endforeach()
