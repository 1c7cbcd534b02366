// The vector kernels, one set per instruction set.
#pragma once

#include <cfloat>
#include <cstddef>
#include <vector>

#include "core/cpu/program.hpp"
#include "eotf/pixels.hpp"

namespace eotf::cpu {

/// Part of one row.
struct PixelRun {
  const std::byte* in;
  std::byte* out;
  std::size_t count;
  PixelFormat in_format;
  PixelFormat out_format;
  bool dither;
  std::size_t x;  ///< where it starts, for the dither
  std::size_t y;
  float limit = FLT_MAX;  ///< of float input: the steps' `input_limit`, where there are any
  /// The output is too large to stay in the cache, so reading its lines before writing is wasted.
  bool past_cache = false;
};

/// VideoMaths in single precision.
struct VideoPlan {
  VideoConversion conversion;
  MatrixOp unpack;  ///< its three offsets are equal
  MatrixOp pack;
  float luma_zero, chroma_zero, carry, lowest, highest, chroma_phase;
};

struct Kernels {
  const char* name;
  std::size_t lanes;  ///< floats in a vector
  void (*pixels)(const Program& program, const PixelRun& run) noexcept;
  /// One row group of a frame.
  void (*video)(const Program& program, const VideoPlan& plan, const std::byte* in, std::byte* out,
                std::size_t group) noexcept;
};

/// Those that this processor runs, best first.
std::vector<Kernels> supported_kernels();

}  // namespace eotf::cpu
