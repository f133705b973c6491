include(GoogleTest)

add_executable(forecastle_tests)
forecastle_unit(forecastle_tests library_tests FOLDERS extlib)
forecastle_unit(forecastle_tests interpreter_tests FOLDERS support interpreter language manual fuzz)
target_sources(forecastle_tests PRIVATE extlib/compat/from_c.c)
target_include_directories(forecastle_tests PRIVATE . ../extlib)
target_link_libraries(forecastle_tests PRIVATE
  forecastle_embedding forecastle_interpreter forecastle_forecasting
  GTest::gmock_main hwy::hwy PkgConfig::libzip rapidcheck TBB::tbb)
target_compile_definitions(forecastle_tests PRIVATE
  FORECASTLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  FORECASTLE_COMMAND="$<TARGET_FILE:forecastle_command>")
# The tests spend their time in the code under test, and optimising them would double the build.
target_compile_options(forecastle_tests PRIVATE -O0)
add_dependencies(forecastle_tests forecastle_command forecastle)
gtest_discover_tests(forecastle_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60)

add_subdirectory(../models/embedding embedding)
add_subdirectory(released)

add_executable(benchmarks EXCLUDE_FROM_ALL)
forecastle_unit(benchmarks benchmarks FOLDERS bench)
target_include_directories(benchmarks PRIVATE . ../extlib)
target_sources(benchmarks PRIVATE support/series_files.cpp)
target_link_libraries(benchmarks PRIVATE
  forecastle_interpreter forecastle_forecasting benchmark::benchmark_main hwy::hwy TBB::tbb)

if(FORECASTLE_FUZZ)
  add_executable(fuzz fuzz/targets.cpp support/files.cpp)
  target_include_directories(fuzz PRIVATE .)
  target_compile_definitions(fuzz PRIVATE FORECASTLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(fuzz PRIVATE forecastle_interpreter forecastle_forecasting GTest::gtest PkgConfig::libzip)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
