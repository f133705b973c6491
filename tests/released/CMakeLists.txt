foreach(release 0.1 0.2)
  # The C sources see only the headers of their release, like a program that is not built again.
  add_library(released_plugin_${release} MODULE ${release}/plugin.c)
  add_executable(released_program_${release} ${release}/program.c)
  target_include_directories(released_plugin_${release} PRIVATE ${release}/include)
  target_include_directories(released_program_${release} PRIVATE ${release}/include)
  target_link_libraries(released_program_${release} PRIVATE $<TARGET_LINKER_FILE:interpreter>)
  add_dependencies(released_program_${release} interpreter)

  # The C++ sources are compiled against today's headers, in which an old name may be deprecated.
  file(GLOB sources ${release}/*.cpp)
  add_executable(released_calls_${release} ${sources})
  target_link_libraries(released_calls_${release} PRIVATE forecastle::interpreter)
  target_compile_options(released_calls_${release} PRIVATE -O0 -Wno-deprecated-declarations)
  set_target_properties(released_calls_${release} PROPERTIES UNITY_BUILD OFF)
endforeach()
