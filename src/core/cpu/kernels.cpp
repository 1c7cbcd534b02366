// Highway compiles this file once per instruction set; the -inl.hpp files are its parts.
#include "core/cpu/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <utility>

#include "core/pixels/video_maths.hpp"
#include "core/steps/formulas.hpp"

// SSSE3 and the later AVX-512 extensions add nothing that these kernels use. Vectors of unknown
// size cannot be members of a struct, so Arm processors use NEON. The bit above HWY_NEON is NEON
// without AES, which later Highways choose where the compiler is not told of more.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_NEON << 1 | HWY_EMU128 | HWY_SCALAR))
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace eotf::cpu::HWY_NAMESPACE {
namespace {

// Each part uses those before it.
// clang-format off
#include "core/cpu/vectors-inl.hpp"
#include "core/cpu/power-inl.hpp"
#include "core/cpu/curves-inl.hpp"
#include "core/cpu/lookups-inl.hpp"
#include "core/cpu/cubes-inl.hpp"
#include "core/cpu/ops-inl.hpp"
#include "core/cpu/samples-inl.hpp"
#include "core/cpu/interleaved-inl.hpp"
#include "core/cpu/pixels-inl.hpp"
#include "core/cpu/video-inl.hpp"
// clang-format on

}  // namespace

constexpr Kernels kernels{nullptr, HWY_TARGET == HWY_EMU128 ? 1 : lanes, transform_pixels,
                          transform_video};

}  // namespace eotf::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#if HWY_ARCH_X86 && !defined(_MSC_VER)
#include <cpuid.h>
#endif

namespace eotf::cpu {
namespace {

/// The instruction sets that this processor and its system run, as Highway's bits. Highway's own
/// answer is the one thing that would need its library.
std::int64_t processor_targets() {
#if defined(_MSC_VER)
  return hwy::SupportedTargets();
#elif HWY_ARCH_X86
  __builtin_cpu_init();
  const auto has = [](unsigned leaf, unsigned wanted) {
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
    return __get_cpuid(leaf, &eax, &ebx, &ecx, &edx) != 0 && (ecx & wanted) == wanted;
  };
  // Each is what Highway lets the compiler use for that set.
  const bool sse4 = has(1, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_AES | bit_PCLMUL);
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && has(1, bit_FMA | bit_F16C);
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd");
  return (sse4 ? HWY_SSE4 : 0) | (avx2 ? HWY_AVX2 : 0) | (avx512 ? HWY_AVX3 : 0);
#else
  return HWY_STATIC_TARGET;  // NEON and WebAssembly's vectors are there or not when compiling
#endif
}

}  // namespace

std::vector<Kernels> supported_kernels() {
  struct Candidate {
    std::int64_t target;
    const Kernels* kernels;  ///< null if not compiled
  };
  const std::int64_t supported = processor_targets();
  std::vector<Kernels> found;
  std::int64_t seen = 0;
  for (const Candidate& candidate : {Candidate{HWY_AVX3, HWY_CHOOSE_AVX3(kernels)},
                                     {HWY_AVX2, HWY_CHOOSE_AVX2(kernels)},
                                     {HWY_SSE4, HWY_CHOOSE_SSE4(kernels)},
                                     {HWY_NEON, HWY_CHOOSE_NEON(kernels)},
                                     {HWY_STATIC_TARGET, &HWY_STATIC_DISPATCH(kernels)}}) {
    const std::int64_t usable = (supported | HWY_STATIC_TARGET) & ~seen;
    if (candidate.kernels == nullptr || (usable & candidate.target) == 0) continue;
    seen |= candidate.target;
    found.push_back(*candidate.kernels);
    found.back().name =
        candidate.target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(candidate.target);
  }
  return found;
}

}  // namespace eotf::cpu
#endif
