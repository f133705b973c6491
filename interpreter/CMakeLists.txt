add_library(forecastle_interpreter STATIC)
foreach(folder base syntax program check runtime runtime/functions data data/formats optimise optimise/solvers
    transfer execute batch embed)
  forecastle_folder(forecastle_interpreter ${folder})
endforeach()
forecastle_folder(forecastle_interpreter syntax/grammar SEPARATELY)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)  # X3 mixes >> and > on purpose
  target_compile_options(forecastle_interpreter PRIVATE -Wno-overloaded-shift-op-parentheses)
endif()
target_include_directories(forecastle_interpreter PUBLIC . include)
target_link_libraries(forecastle_interpreter
  PUBLIC forecastle_forecasting fmt::fmt
  PRIVATE Boost::headers date::date PkgConfig::cbc PkgConfig::libffi ${format_libraries} TBB::tbb
          ${CMAKE_DL_LIBS})
# Nothing reads errno or the floating-point flags. Saying so lets the column loops use vectors, and
# changes no result.
target_compile_options(forecastle_interpreter PRIVATE -fno-math-errno -fno-trapping-math)

add_executable(forecastle_command)
forecastle_folder(forecastle_command cli)
set_target_properties(forecastle_command PROPERTIES OUTPUT_NAME forecastle)
target_compile_definitions(forecastle_command PRIVATE FORECASTLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(forecastle_command PRIVATE forecastle_interpreter CLI11::CLI11 TBB::tbb)
install(TARGETS forecastle_command)

forecastle_shared_library(interpreter forecastle "$<LINK_LIBRARY:WHOLE_ARCHIVE,forecastle_interpreter>")
target_include_directories(interpreter INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
install(DIRECTORY include/ TYPE INCLUDE)

if(FORECASTLE_PYTHON)
  add_subdirectory(python)
endif()
