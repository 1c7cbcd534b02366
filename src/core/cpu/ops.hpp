// Each kind of step in the form that its vector kernel reads: single precision, tables built.
// A kind without an `op_of` here, or an Op without a `run` in the kernels, does not compile.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numbers>
#include <variant>
#include <vector>

#include "core/cpu/power_tables.hpp"
#include "core/steps/single.hpp"
#include "eotf/steps.hpp"

namespace eotf::cpu {

/// Covers a power's error and a matrix after it; see Scaling::snap.
inline constexpr double relative_error = 2e-6;

inline float single(double value) { return static_cast<float>(value); }

struct Input : SingleInput {
  float least;  ///< |u| up to this counts as 0
};

Input input_of(const Scaling& scaling);

struct PowerOp {
  PowerTables low;
  PowerTables high;
  Input input;
  float bias;
  bool mirror;
  bool two_piece;
  bool cubed_below;  ///< the lower piece is gain·u³, which needs no tables
  float gain;
  bool lifted;          ///< for input from 0 to 1, u is in PowerTables' usual octaves
  bool scaled = false;  ///< the matrix before it has made u already
};

struct ToeOp {
  PowerTables power;  ///< with the outer gain
  Input input;
  float knee, slope, inner_scale, inner_offset, outer_bias, gain, bias;
  bool mirror;
};

struct PqOp {
  /// The exponent 78.84 is beyond the polynomial, so a smaller power is squared this many times.
  static constexpr int squarings = 4;
  PowerTables first;
  PowerTables second;
  Input input;
  float gain, bias;
  bool encode;
};

struct HlgOp {
  PowerTables power;  ///< of luminance
  Input input;
  std::array<float, 4> weights;  ///< and 0
  float gain, bias;
  bool encode;
};

struct TableOp {
  struct Channel {
    std::vector<float> x;  ///< each segment's start, padded with infinity to a power of two
    std::vector<float> y;  ///< with gain and bias
    std::vector<float> slope;
    float least;  ///< u up to this counts as the first knot
  };
  Input input;
  std::array<Channel, 3> channels;
};

struct MatrixOp {
  std::array<std::array<float, 4>, 3> rows;  ///< the offset comes last
};

struct ClampOp {
  float low, high;
};

struct LookupOp {
  enum class Kind { linear, tetrahedral, trilinear };
  Kind kind;
  int size;
  std::array<float, 3> min;
  std::array<float, 3> nodes_per_unit;
  /// R, G, B per node, and in a cube a fourth value, so that a node is one aligned load. Zeros
  /// follow, for the far corners of a cell that starts at the last node; they get no weight.
  std::vector<float> values;
};

using Op = std::variant<PowerOp, ToeOp, PqOp, HlgOp, TableOp, MatrixOp, ClampOp, LookupOp>;

inline Op op_of(const Power& step) {
  const Scaling& s = step.scaling;
  const Input input = input_of(s);
  return PowerOp{
      power_tables(step.low, s.gain, input.least),
      power_tables(step.high, s.gain, 0.5),
      input,
      single(s.bias),
      s.mirror,
      step.low != step.high,
      step.low == 3,
      single(s.gain),
      s.offset >= 0x1p-7 && s.scale > 0 && s.scale + s.offset < 2 && input.least < 0x1p-7F};
}

inline Op op_of(const ToePower& step) {
  const Scaling& s = step.scaling;
  return ToeOp{power_tables(step.exponent, step.outer_gain),
               input_of(s),
               single(step.knee),
               single(step.slope),
               single(step.inner_scale),
               single(step.inner_offset),
               single(step.outer_bias),
               single(s.gain),
               single(s.bias),
               s.mirror};
}

inline Op op_of(const Pq& step) {
  const Scaling& s = step.scaling;
  return PqOp{power_tables(step.encode ? Pq::m1 : 1 / Pq::m2, 1, input_of(s).least),
              power_tables(step.encode ? Pq::m2 / (1 << PqOp::squarings) : 1 / Pq::m1),
              input_of(s),
              single(s.gain),
              single(s.bias),
              step.encode};
}

inline Op op_of(const Hlg& step) {
  const Scaling& s = step.scaling;
  const auto [r, g, b] = step.weights;
  return HlgOp{power_tables(step.exponent()),
               input_of(s),
               {single(r), single(g), single(b), 0},
               single(s.gain),
               single(s.bias),
               step.encode};
}

inline Op op_of(const Table& step) {
  const Scaling& s = step.scaling;
  TableOp op{.input = input_of(s)};
  for (int c = 0; c < 3; ++c) {
    const std::vector<double>& x = step.x[c];
    const std::vector<double>& y = step.y[c];
    TableOp::Channel& channel = op.channels[c];
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
      channel.x.push_back(single(x[i]));
      channel.y.push_back(single(s.gain * y[i] + s.bias));
      channel.slope.push_back(single(s.gain * (y[i + 1] - y[i]) / (x[i + 1] - x[i])));
    }
    channel.x.resize(std::bit_ceil(channel.x.size()), std::numeric_limits<float>::infinity());
    channel.least = single(x[0] * (s.snap ? 1 + relative_error : 1));
  }
  return op;
}

inline MatrixOp compile(const Matrix& matrix) {
  MatrixOp op{};
  for (int row = 0; row < 3; ++row) {
    const Rgb& m = matrix.rows[row];
    op.rows[row] = {single(m[0]), single(m[1]), single(m[2]), single(matrix.offset[row])};
  }
  return op;
}

inline Op op_of(const Matrix& step) { return compile(step); }

inline Op op_of(const Clamp& step) { return ClampOp{single(step.low), single(step.high)}; }

inline Op lookup_of(const Grid& grid, LookupOp::Kind kind) {
  LookupOp op{.kind = kind, .size = grid.size};
  for (int c = 0; c < 3; ++c) {
    op.min[c] = single(grid.min[c]);
    op.nodes_per_unit[c] = single((grid.size - 1) / (grid.max[c] - grid.min[c]));
  }
  const bool cube = kind != LookupOp::Kind::linear;
  const std::size_t size = grid.size;
  const std::size_t stride = cube ? 4 : 3;
  const std::size_t nodes = grid.values->size() / 3;
  op.values.resize(stride * (nodes + 1 + (cube ? size + size * size : 0)));
  for (std::size_t i = 0; i < nodes; ++i) {
    std::copy_n(&(*grid.values)[3 * i], 3, &op.values[stride * i]);
  }
  return op;
}

inline Op op_of(const Lookup1d& step) { return lookup_of(step.grid, LookupOp::Kind::linear); }

inline Op op_of(const Lookup3d& step) {
  return lookup_of(step.grid, step.interpolation == Interpolation::trilinear
                                  ? LookupOp::Kind::trilinear
                                  : LookupOp::Kind::tetrahedral);
}

}  // namespace eotf::cpu
