# Groups source files into large translation units, which is known as a unity build.
#
# Much of the compiler's time goes into parsing library headers, and into instantiating and
# optimising the same templates, such as std::vector<double>. It repeats that work for each unit, so
# a few large units build and lint much faster than many small ones.
option(CMAKE_UNITY_BUILD "Compile many sources as one unit, which is much faster" ON)

# forecastle_unit(TARGET NAME [OPTIMISE LEVEL] [FOR_EACH_INSTRUCTION_SET] FOLDERS FOLDER...)
#
# Adds the sources in some folders, and in their subfolders, to a target as one unit. A LEVEL such as
# -O1 replaces the -O3 of a release build. FOR_EACH_INSTRUCTION_SET is for the SIMD kernels, which
# Highway compiles once for each instruction set.
function(forecastle_unit target name)
  cmake_parse_arguments(PARSE_ARGV 2 arg FOR_EACH_INSTRUCTION_SET OPTIMISE FOLDERS)
  set(sources)
  foreach(folder ${arg_FOLDERS})
    file(GLOB_RECURSE found CONFIGURE_DEPENDS ${folder}/*.cpp)
    list(APPEND sources ${found})
  endforeach()

  if(CMAKE_UNITY_BUILD)
    set(unit ${PROJECT_BINARY_DIR}/units/${name}.cxx)
    list(TRANSFORM sources REPLACE ".+" "#include \"\\0\"\n")
    list(JOIN sources "" text)
    if(arg_FOR_EACH_INSTRUCTION_SET)
      # foreach_target.h includes the file HWY_TARGET_INCLUDE once for each instruction set. Every
      # kernel sets that macro to its own name, so the unit sets it back for the next round.
      set(this_file "#undef HWY_TARGET_INCLUDE\n#define HWY_TARGET_INCLUDE \"${unit}\"\n")
      set(text "${this_file}#include <hwy/foreach_target.h>\n${text}${this_file}")
    endif()
    file(CONFIGURE OUTPUT ${unit} CONTENT "${text}" @ONLY)
    set(sources ${unit})
  endif()

  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)  # the grouping is done already
  if(arg_FOR_EACH_INSTRUCTION_SET AND FORECASTLE_NATIVE)
    set(arg_OPTIMISE -march=native -DHWY_COMPILE_ONLY_STATIC)
  elseif(NOT arg_FOR_EACH_INSTRUCTION_SET AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # These passes take a tenth of GCC's time, and only the kernels gain from them. Clang does not know
    # the options, so .clang-tidy lists them too.
    list(APPEND arg_OPTIMISE -fno-schedule-insns2 -fno-ipa-cp-clone -fno-ipa-modref -fno-tree-partial-pre
      -fno-split-loops -fno-split-paths -fno-gcse-after-reload)
  endif()
  if(DEFINED arg_OPTIMISE)
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "$<$<CONFIG:Release>:${arg_OPTIMISE}>")
  endif()
endfunction()

# GCC collects its garbage once its heap exceeds 128 MB, which takes a fifth of the time that it
# needs to parse a large unit. The threshold is raised as far as the memory of each core allows.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  cmake_host_system_information(RESULT machine QUERY TOTAL_PHYSICAL_MEMORY NUMBER_OF_LOGICAL_CORES)
  list(JOIN machine / megabytes_per_core)
  math(EXPR megabytes_per_core ${megabytes_per_core})
  if(megabytes_per_core GREATER 3500)
    add_compile_options(--param=ggc-min-heapsize=1500000)
  endif()
endif()
