add_library(forecastle_interpreter STATIC)
# The loops over values and cells need -O3, which vectorises them. Other code compiles faster at lower levels.
forecastle_unit(forecastle_interpreter engine FOLDERS engine optimise plugins transfer statements)
forecastle_unit(forecastle_interpreter tables FOLDERS base tables)
forecastle_unit(forecastle_interpreter language OPTIMISE -O2 FOLDERS language)
forecastle_unit(forecastle_interpreter front_ends OPTIMISE -O1 FOLDERS report frontends/batch frontends/lsp)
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

# The command's own code only handles flags, so it is not optimised. When several units instantiate
# a template, the linker keeps the first copy. This unit is therefore linked last, so that the others
# never call an unoptimised copy.
add_library(forecastle_command_line OBJECT)
forecastle_unit(forecastle_command_line command OPTIMISE -O0 FOLDERS frontends/cli)
target_link_libraries(forecastle_command_line PRIVATE forecastle_interpreter CLI11::CLI11 TBB::tbb)
add_executable(forecastle_command $<TARGET_OBJECTS:forecastle_forecasting>
  $<TARGET_OBJECTS:forecastle_interpreter> $<TARGET_OBJECTS:forecastle_command_line>)
target_link_libraries(forecastle_command PRIVATE forecastle_interpreter)
set_target_properties(forecastle_command PROPERTIES OUTPUT_NAME forecastle)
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

# The interface for C, C++ and Python is a target of its own, so that the command does not wait for it.
add_library(forecastle_embedding OBJECT)
forecastle_unit(forecastle_embedding embedding OPTIMISE -O2 FOLDERS frontends/embed)
target_link_libraries(forecastle_embedding PRIVATE forecastle_interpreter TBB::tbb)

forecastle_shared_library(interpreter forecastle "$<LINK_LIBRARY:WHOLE_ARCHIVE,forecastle_interpreter>")
target_sources(interpreter PRIVATE $<TARGET_OBJECTS:forecastle_embedding>)
target_include_directories(interpreter INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
install(DIRECTORY include/ TYPE INCLUDE)

if(FORECASTLE_PYTHON)
  add_subdirectory(frontends/python)
endif()
