add_library(forecastle_interpreter STATIC)
foreach(folder base language/syntax language/program language/project
    engine/storage engine/evaluate engine/functions optimise optimise/solvers plugins
    transfer statements report frontends/batch frontends/embed)
  forecastle_folder(forecastle_interpreter ${folder})
endforeach()
foreach(folder parsing rows columns)
  forecastle_folder(forecastle_interpreter tables/${folder} UNIT tables_columns)
endforeach()
foreach(folder spreadsheets databases formats)
  forecastle_folder(forecastle_interpreter tables/${folder} UNIT tables_formats)
endforeach()
foreach(folder periods series)
  forecastle_folder(forecastle_interpreter tables/${folder} UNIT tables_series)
endforeach()
forecastle_folder(forecastle_interpreter language/check WITH_SUBFOLDERS)
forecastle_folder(forecastle_interpreter language/syntax/grammar SEPARATELY)
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)  # X3 mixes >> and > on purpose
  target_compile_options(forecastle_interpreter PRIVATE -Wno-overloaded-shift-op-parentheses)
endif()
target_include_directories(forecastle_interpreter PUBLIC . include)
target_link_libraries(forecastle_interpreter
  PUBLIC forecastle_forecasting fmt::fmt
  PRIVATE Boost::headers date::date Eigen3::Eigen nlohmann_json::nlohmann_json PkgConfig::cbc PkgConfig::libffi ${format_libraries} TBB::tbb
          ${CMAKE_DL_LIBS})
# Nothing reads errno or the floating-point flags. Saying so lets the column loops use vectors, and
# changes no result.
target_compile_options(forecastle_interpreter PRIVATE -fno-math-errno -fno-trapping-math)

# The report's style and scripts become string constants.
set(page ${CMAKE_CURRENT_SOURCE_DIR}/report/page)
file(READ ${page}/style.css page_style)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page}/style.css)
foreach(script elements chart table series overview results page)
  file(READ ${page}/${script}.js text)
  string(APPEND page_script "${text}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page}/${script}.js)
endforeach()
configure_file(${page}/report_assets.hpp.in generated/report_assets.hpp @ONLY)
target_include_directories(forecastle_interpreter SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# HiGHS is loaded at run time, from lib/forecastle beside the command or the library.
if(FORECASTLE_HIGHS_DIST)
  configure_file(${FORECASTLE_HIGHS_DIST}/lib/libhighs.so ${PROJECT_BINARY_DIR}/lib/forecastle/libhighs.so COPYONLY)
  install(FILES ${FORECASTLE_HIGHS_DIST}/lib/libhighs.so DESTINATION lib/forecastle)
  install(FILES ${FORECASTLE_HIGHS_DIST}/share/doc/HIGHS/LICENSE.txt TYPE DOC RENAME LICENSE.HiGHS)
endif()

add_executable(forecastle_command)
forecastle_folder(forecastle_command frontends/cli)
forecastle_folder(forecastle_command frontends/lsp)
set_target_properties(forecastle_command PROPERTIES OUTPUT_NAME forecastle)
target_link_libraries(forecastle_command PRIVATE forecastle_interpreter CLI11::CLI11 nlohmann_json::nlohmann_json TBB::tbb)
install(TARGETS forecastle_command)

add_custom_command(OUTPUT forecastle.1 forecastle.bash forecastle.fish DEPENDS forecastle_command
  COMMAND forecastle_command man > forecastle.1
  COMMAND forecastle_command completion bash > forecastle.bash
  COMMAND forecastle_command completion fish > forecastle.fish)
add_custom_target(shell_support ALL DEPENDS forecastle.1)
set(made ${CMAKE_CURRENT_BINARY_DIR})
set(share ${CMAKE_INSTALL_DATAROOTDIR})
install(FILES ${made}/forecastle.1 DESTINATION ${share}/man/man1)
install(FILES ${made}/forecastle.bash DESTINATION ${share}/bash-completion/completions RENAME forecastle)
install(FILES ${made}/forecastle.fish DESTINATION ${share}/fish/vendor_completions.d)
install(DIRECTORY frontends/editor DESTINATION ${share}/forecastle)

forecastle_shared_library(interpreter forecastle "$<LINK_LIBRARY:WHOLE_ARCHIVE,forecastle_interpreter>")
target_include_directories(interpreter INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
install(DIRECTORY include/ TYPE INCLUDE)

if(FORECASTLE_PYTHON)
  add_subdirectory(frontends/python)
endif()
