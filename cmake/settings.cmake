# Compiler settings and helpers that every target shares.
# In a wheel the binaries stay within the package, so that the way to their libraries is fixed.
if(SKBUILD)
  set(CMAKE_INSTALL_BINDIR forecastle/bin)
  set(CMAKE_INSTALL_LIBDIR forecastle/lib)
  set(CMAKE_INSTALL_INCLUDEDIR forecastle/include)
  set(CMAKE_INSTALL_DATAROOTDIR ${SKBUILD_DATA_DIR}/share)
endif()
include(GNUInstallDirs)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Only the kernels fuse a multiply and an add, and they say where. Left to the compiler, a series
# could get other bits in a batch than alone.
add_compile_options(-ffp-contract=off)
if(FORECASTLE_WARNINGS)
  # Designated initialisers leave fields at their defaults on purpose.
  add_compile_options(-Wall -Wextra -Wno-missing-field-initializers)
endif()

if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # it fires falsely on "text" + std::string
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  add_compile_options(-Wno-deprecated-declarations)  # libstdc++ 12 trips it in std::stable_sort
endif()

# The command finds libforecastle.so beside it, for an ExternalProcedure that names it.
set(CMAKE_BUILD_RPATH "$ORIGIN/../lib")
set(CMAKE_INSTALL_RPATH "$ORIGIN/../lib")

# Makes the installed target forecastle::NAME, as libFILE.so with the code of `contents`. It exports
# only what the public headers declare.
function(forecastle_shared_library name file contents)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cxx CONTENT "")
  add_library(${name} SHARED ${PROJECT_BINARY_DIR}/empty.cxx)
  add_library(forecastle::${name} ALIAS ${name})
  target_link_libraries(${name} PRIVATE ${contents})
  target_link_options(${name} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  target_compile_features(${name} INTERFACE cxx_std_20)
  target_include_directories(${name} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/extlib/include> $<INSTALL_INTERFACE:include>)
  set_target_properties(${name} PROPERTIES OUTPUT_NAME ${file})
  if(SKBUILD)  # a wheel cannot hold links
    install(TARGETS ${name})
  else()
    set_target_properties(${name} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
    install(TARGETS ${name} EXPORT forecastle)
  endif()
endfunction()
