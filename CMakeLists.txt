cmake_minimum_required(VERSION 3.25)
project(forecastle VERSION 0.1.0 LANGUAGES C CXX)

option(FORECASTLE_INTERPRETER "Build the interpreter and the command" ON)
option(FORECASTLE_TESTS "Build the tests and benchmarks" OFF)

include(cmake/settings.cmake)

add_subdirectory(extlib)
if(FORECASTLE_INTERPRETER)
  add_subdirectory(interpreter)
endif()
if(FORECASTLE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
