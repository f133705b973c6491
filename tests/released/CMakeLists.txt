# The C sources see only the headers of their release, as a program does that is not built again.
add_library(released_plugin MODULE 0.1/plugin.c)
add_executable(released_program 0.1/program.c)
foreach(target released_plugin released_program)
  target_include_directories(${target} PRIVATE 0.1/include)
endforeach()
target_link_libraries(released_program PRIVATE $<TARGET_LINKER_FILE:interpreter>)
add_dependencies(released_program interpreter)

add_executable(released_calls 0.1/calls.cpp)
target_link_libraries(released_calls PRIVATE forecastle::interpreter)
