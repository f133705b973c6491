execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set(CMAKE_COMPILE_WARNING_AS_ERROR OFF)  # for nanobind's own sources
nanobind_add_module(_core NB_SUPPRESS_WARNINGS)
forecastle_folder(_core binding)
target_link_libraries(_core PRIVATE forecastle_interpreter TBB::tbb)

# The build folder gets a package that can be imported as it is.
set(package ${PROJECT_BINARY_DIR}/python/forecastle)
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/forecastle forecastle/*.py*)
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/forecastle/${module} ${package}/${module} SYMBOLIC)
endforeach()
set_target_properties(_core PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${package}
  BUILD_RPATH ${CMAKE_LIBRARY_OUTPUT_DIRECTORY}
  INSTALL_RPATH "$ORIGIN/../../..")

if(SKBUILD)
  install(TARGETS _core DESTINATION forecastle)
endif()
