# The targets of a library that Cargo has built, in the build tree and once installed.

# What the Rust standard library needs of the system.
set(SDECAY_SYSTEM_LIBRARIES m pthread ${CMAKE_DL_LIBS})

# The file name under which programs load a shared library. The number never changes.
function(sdecay_shared_name name out)
  if(APPLE)
    set(${out} "lib${name}.1.dylib" PARENT_SCOPE)
  else()
    set(${out} "lib${name}.so.1" PARENT_SCOPE)
  endif()
endfunction()

# Imports lib<name> as the targets <shared> and <static>. Further arguments go to add_library.
function(sdecay_import_library name shared static library_dir include_dir)
  sdecay_shared_name(${name} file)
  add_library(${shared} SHARED IMPORTED ${ARGN})
  set_target_properties(${shared} PROPERTIES
    IMPORTED_LOCATION "${library_dir}/${file}"
    IMPORTED_SONAME "${file}"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}")
  add_library(${static} STATIC IMPORTED ${ARGN})
  set_target_properties(${static} PROPERTIES
    IMPORTED_LOCATION "${library_dir}/lib${name}.a"
    INTERFACE_INCLUDE_DIRECTORIES "${include_dir}"
    INTERFACE_LINK_LIBRARIES "${SDECAY_SYSTEM_LIBRARIES}")
endfunction()

# sdecay::fortran and sdecay::fortran_static, if the project has enabled Fortran. A compiled module
# fits only the compiler that made it, so each project compiles its own.
function(sdecay_add_fortran_targets source)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(NOT "Fortran" IN_LIST languages OR TARGET sdecay::fortran)
    return()
  endif()
  set(names fortran fortran_static)
  set(libraries sdecay::shared sdecay::static)
  foreach(name library IN ZIP_LISTS names libraries)
    set(modules "${CMAKE_CURRENT_BINARY_DIR}/sdecay_${name}_modules")
    add_library(sdecay_${name} STATIC EXCLUDE_FROM_ALL "${source}")
    add_library(sdecay::${name} ALIAS sdecay_${name})
    set_target_properties(sdecay_${name} PROPERTIES
      Fortran_MODULE_DIRECTORY "${modules}" Fortran_FORMAT FREE POSITION_INDEPENDENT_CODE ON)
    # Legacy hosts build with -fno-automatic, whose static local variables threads would share.
    target_compile_options(sdecay_${name} PRIVATE "$<$<Fortran_COMPILER_ID:GNU>:-fautomatic;-frecursive>")
    target_include_directories(sdecay_${name} INTERFACE "${modules}")
    target_link_libraries(sdecay_${name} PUBLIC ${library})
  endforeach()
endfunction()
