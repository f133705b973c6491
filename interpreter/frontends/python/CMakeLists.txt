execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# With nanobind's run time in a package of its own, one module serves every Python from 3.11 on.
# That package's name becomes a macro, in which clang-tidy would take a hyphen for a minus.
nanobind_add_module(_core NB_SUPPRESS_WARNINGS STABLE_ABI_VERSION 3.11
  BACKEND_MODULE nanobind_backend BACKEND_PYPI nanobind_backend)
forecastle_unit(_core python FOLDERS binding)
target_link_libraries(_core PRIVATE forecastle_embedding forecastle_interpreter TBB::tbb)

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
  INSTALL_RPATH "$ORIGIN/lib")

if(SKBUILD)
  install(TARGETS _core DESTINATION forecastle)
  install(PROGRAMS launcher.py DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME forecastle)
  file(GLOB licence ${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE)
  install(FILES ${licence} DESTINATION ${SKBUILD_METADATA_DIR}/licenses RENAME LICENSE.nanobind)
endif()
