add_library(forecastle_forecasting OBJECT)
forecastle_unit(forecastle_forecasting forecasting
  FOLDERS numerics methods automatic calendar fitted stored drivers table evaluation)
forecastle_unit(forecastle_forecasting kernels FOR_EACH_INSTRUCTION_SET FOLDERS kernels)
forecastle_unit(forecastle_forecasting procedures OPTIMISE -O1 FOLDERS procedures compat)
target_include_directories(forecastle_forecasting PUBLIC include PRIVATE .)
target_link_libraries(forecastle_forecasting PRIVATE Boost::headers Eigen3::Eigen fmt::fmt hwy::hwy TBB::tbb)
# The kernels keep vectors in structures, which the scalable instruction sets do not allow. SSSE3
# and AVX3_DL add nothing for doubles over their neighbours.
target_compile_definitions(forecastle_forecasting PUBLIC
  "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3|HWY_AVX3_DL)")

forecastle_shared_library(forecasting forecastle_forecasting forecastle_forecasting)
install(DIRECTORY include/ TYPE INCLUDE)
