# The vector back end, and the choice of a back end.
eotf_part(USES core/pixels HEADERS cpu.hpp APART kernels.cpp)

# Highway's headers are enough, but where the compiler cannot tell what the processor has.
if(MSVC)
  target_link_libraries(${part} PRIVATE hwy::hwy)
else()
  target_include_directories(${part} SYSTEM PRIVATE
                             $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
endif()
# Highway includes kernels.cpp again for each instruction set.
target_include_directories(${part} PRIVATE .)
# GCC interleaves the three channels' instructions only when asked, and would then start on
# branches that are seldom taken.
set(gcc_options -fschedule-insns -fsched-pressure -fno-sched-interblock)
# In a loop over planes of unlike strides, GCC 12 may address one from a null base. It then takes
# that for a read of null, and drops the call to the whole function.
list(APPEND gcc_options -fno-delete-null-pointer-checks)
set_source_files_properties(kernels.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:${gcc_options}>")
if(EOTF_SANITIZE)
  # Instrumenting is slow and all instruction sets share one source, so one vector set will do.
  set_source_files_properties(kernels.cpp PROPERTIES
    COMPILE_DEFINITIONS "HWY_BROKEN_EMU128=1;HWY_DISABLED_TARGETS=~(HWY_AVX2|HWY_NEON|HWY_SCALAR)"
    COMPILE_OPTIONS $<$<BOOL:${EOTF_FUZZ}>:-fno-sanitize=fuzzer-no-link>)
endif()
