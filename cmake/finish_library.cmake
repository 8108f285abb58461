# Takes the libraries lib${NAME} from Cargo's directory FROM to the directory TO.
#
# Cargo's static library exposes the whole Rust runtime, which clashes with any other Rust library in
# the host. Here it becomes one object, in which only the interface is global.

cmake_minimum_required(VERSION 3.20)

file(MAKE_DIRECTORY "${TO}")
set(archive "${TO}/lib${NAME}.a")
if(EXISTS "${archive}" AND EXISTS "${TO}/${SHARED}" AND NOT "${FROM}/lib${NAME}.a" IS_NEWER_THAN "${archive}")
  return()
endif()

function(run)
  execute_process(COMMAND ${ARGN} OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
  set(output "${output}" PARENT_SCOPE)
endfunction()

if(APPLE)
  run("${CMAKE_COMMAND}" -E copy "${FROM}/lib${NAME}.dylib" "${TO}/${SHARED}")
  run(install_name_tool -id "@rpath/${SHARED}" "${TO}/${SHARED}")
  run("${CMAKE_COMMAND}" -E copy "${FROM}/lib${NAME}.a" "${archive}")
  file(CREATE_LINK "${SHARED}" "${TO}/lib${NAME}.dylib" SYMBOLIC)
  return()
endif()

run("${CMAKE_COMMAND}" -E copy "${FROM}/lib${NAME}.so" "${TO}/${SHARED}")
file(CREATE_LINK "${SHARED}" "${TO}/lib${NAME}.so" SYMBOLIC)

run("${NM}" --dynamic --defined-only --format=posix "${TO}/${SHARED}")
string(REGEX REPLACE " [^\n]*\n" ";" interface "${output}")
list(FILTER interface INCLUDE REGEX ".")
if(NOT NAME STREQUAL "sdecay")
  # A library that is built on sdecay inherits its C functions. Its own interface has Fortran names.
  list(FILTER interface INCLUDE REGEX "_$")
endif()
list(TRANSFORM interface PREPEND "--undefined=" OUTPUT_VARIABLE needed)
list(TRANSFORM interface PREPEND "--keep-global-symbol=" OUTPUT_VARIABLE kept)

set(object "${TO}/${NAME}.o")
run("${LINKER}" -r --gc-sections --force-group-allocation ${needed} "${FROM}/lib${NAME}.a" -o "${object}")
run("${OBJCOPY}" ${kept} --remove-section=.llvmbc --remove-section=.llvmcmd --strip-debug "${object}")
file(REMOVE "${archive}")
run("${AR}" rcs "${archive}" "${object}")
file(REMOVE "${object}")
