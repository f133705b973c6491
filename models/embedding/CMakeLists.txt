# A standalone project that builds the examples against an installed Forecastle.
cmake_minimum_required(VERSION 3.25)
project(embedding LANGUAGES C CXX)

if(NOT TARGET forecastle::interpreter)
  find_package(forecastle REQUIRED)
endif()
find_package(PkgConfig REQUIRED)
pkg_check_modules(clp REQUIRED IMPORTED_TARGET clp)

add_executable(forecast_to_clp forecast_to_clp.cpp)
target_link_libraries(forecast_to_clp PRIVATE forecastle::forecasting PkgConfig::clp)

add_executable(run_model run_model.c)
target_link_libraries(run_model PRIVATE forecastle::interpreter)

# A procedure library needs the headers, and links to nothing.
foreach(library cleaning shares)
  add_library(${library} MODULE ${library}.c)
  target_include_directories(${library} PRIVATE
    $<TARGET_PROPERTY:forecastle::forecasting,INTERFACE_INCLUDE_DIRECTORIES>)
endforeach()
