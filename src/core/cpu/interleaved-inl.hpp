// Part of kernels.cpp: the commonest programs on float pixels, which need not be parted into
// planes. Each way gives the bits that planes would.

HWY_INLINE Mask alpha_lanes() {
  return hn::RebindMask(floats, (hn::Iota(ints, 0) & all(3)) == all(3));
}

/// One power curve treats all channels alike, so floats go from memory to memory in one loop.
struct Streamed {
  const float* in;
  float* out;
  std::size_t count;
  float limit;
  bool has_alpha;  ///< every fourth value is kept as it is

  template <typename Curve>
  HWY_NOINLINE HWY_FLATTEN void operator()(As<Curve> /*kind*/, const auto& op) const {
    const Curve curve{op};
    constexpr std::size_t turn = 3 * lanes;
    constexpr std::size_t distance = 2048;
    const Streamed run = *this;
    const Mask is_alpha = alpha_lanes();
    float tail[turn]{};
    for (std::size_t i = 0; i < run.count; i += turn) {
      const float* from = run.in + i;
      float* to = run.out + i;
      if constexpr (lanes >= 4) {
        bytes_at(from, distance, sizeof tail).fetch();
        bytes_at(to, distance, sizeof tail).fetch();
      }
      const std::size_t left = run.count - i;
      if (HWY_UNLIKELY(left < turn)) {
        std::copy_n(from, left, tail);
        from = to = tail;
      }
      const Trio y =
          curve(sanitise({load(from), load(from + lanes), load(from + 2 * lanes)}, run.limit));
      const auto put = [&](V value, std::size_t at) HWY_ATTR {
        store(run.has_alpha ? hn::IfThenElse(is_alpha, load(from + at), value) : value, to + at);
      };
      put(y.r, 0);
      put(y.g, lanes);
      put(y.b, 2 * lanes);
    }
    const std::size_t left = run.count % turn;
    std::copy_n(tail, left, run.out + run.count - left);
  }
};

/// A power, a matrix and a power, which is most transforms between two displays, on float RGB.
class PowerMatrixPower {
 public:
  static bool suits(const Program& program) {
    const auto is_power = [](const Op& op) {
      const auto* const power = std::get_if<PowerOp>(&op);
      return power != nullptr && power->low.form == PowerForm::any;
    };
    return lanes >= 8 && program.size() == 3 && is_power(program[0]) &&
           std::holds_alternative<MatrixOp>(program[1]) && is_power(program[2]);
  }

  explicit PowerMatrixPower(const Program& program)
      : first_(*std::get_if<PowerOp>(program.data())), last_(*std::get_if<PowerOp>(&program[2])) {
    const auto& rows = std::get_if<MatrixOp>(&program[1])->rows;
    for (std::size_t i = 0; i < period; ++i) {
      for (std::size_t column = 0; column < 3; ++column) {
        factors_[column + reach - i % 3][i] = rows[i % 3][column];
      }
      offsets_[i] = rows[i % 3][3];
    }
    std::fill_n(light_ + margin - reach, reach, 0.0F);
    std::fill_n(light_ + margin + values, reach, 0.0F);
  }

  /// One whole block. Does nothing, and gives false, if a value is NaN or beyond ±`limit`.
  bool transform(const float* in, float* out, float limit, Prefetch ahead) {
    if (!is_under_2(in) && !is_within(in, limit)) return false;
    ahead.in.bytes /= 2 * block_pixels / lanes;
    ahead.out.bytes /= 2 * block_pixels / lanes;
    with_power_curve(first_, EachValue{in, light_ + margin, block_pixels, ahead});
    for (std::size_t phase = 0; phase < period; phase += lanes) mix(phase);
    with_power_curve(last_, EachValue{mixed_, out, block_pixels, ahead});
    return true;
  }

 private:
  static constexpr std::size_t values = 3 * block_pixels;
  static constexpr std::size_t period = 3 * lanes;  ///< after which lanes hold the same channels
  static constexpr std::size_t reach = 2;  ///< a pixel's other channels lie at most this far off
  static constexpr std::size_t margin = 16;

  /// Nearly all signals are under 2, and finding that out takes half the work of `is_within`.
  static HWY_INLINE bool is_under_2(const float* in) {
    I any = all(0);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < values; i += period) {
      any = any | bits_of(hn::Or3(load(in + i), load(in + i + lanes), load(in + i + 2 * lanes)));
    }
    return hn::AllTrue(ints, (any & bits_of(all(2.0F))) == all(0));
  }

  static HWY_INLINE bool is_within(const float* in, float limit) {
    I most = all(0);
    for (std::size_t i = 0; i < values; i += lanes) {
      most = hn::Max(most, bits_of(hn::Abs(load(in + i))));
    }
    return hn::AllFalse(ints, most > bits_of(all(limit)));
  }

  /// Each value is a weighted sum of its five neighbours, where those of other pixels weigh 0.
  HWY_INLINE void mix(std::size_t phase) {
    const auto factor = [&](int which) HWY_ATTR { return load(factors_[which] + phase); };
    const V f0 = factor(0), f1 = factor(1), f2 = factor(2), f3 = factor(3), f4 = factor(4);
    const V offset = load(offsets_ + phase);
#pragma GCC unroll 2
    for (std::size_t i = phase; i < values; i += period) {
      const float* const near = light_ + margin - reach + i;
      V sum = hn::MulAdd(f4, load(near + 4), offset);
      sum = hn::MulAdd(f3, load(near + 3), sum);
      sum = hn::MulAdd(f2, load(near + 2), sum);
      sum = hn::MulAdd(f1, load(near + 1), sum);
      store(hn::MulAdd(f0, load(near), sum), mixed_ + i);
    }
  }

  alignas(64) float light_[values + 2 * margin];
  alignas(64) float mixed_[values];
  alignas(64) float factors_[2 * reach + 1][period]{};
  alignas(64) float offsets_[period];
  const PowerOp& first_;
  const PowerOp& last_;
};

/// One tetrahedral cube on straight float RGBA, as its nodes are blended a pixel to four lanes
/// anyway.
class CubeOnRgba {
 public:
  /// Cells are found this many pixels before they are blended, so that neither waits for the other.
  static constexpr std::size_t lead = 2 * lanes;

  /// With a domain from 0, NaN and infinity need no care of their own.
  static bool suits(const Program& program) {
    const auto* const cube = program.size() == 1 ? std::get_if<LookupOp>(program.data()) : nullptr;
    if (lanes < 4 || cube == nullptr || cube->kind != LookupOp::Kind::tetrahedral) return false;
    const auto& [red, green, blue] = cube->nodes_per_unit;
    return cube->min == std::array<float, 3>{} && red == green && red == blue;
  }

  /// `count` is a whole number of vectors, and `lead` more pixels are read. With `past_cache`,
  /// `out` starts on a cache line.
  template <bool past_cache>
  static EOTF_CUBE_LOOP void transform([[maybe_unused]] const LookupOp& op,
                                       [[maybe_unused]] const float* in,
                                       [[maybe_unused]] float* out,
                                       [[maybe_unused]] std::size_t count) {
#if HWY_TARGET != HWY_SCALAR
    constexpr std::size_t distance = 4096;
    constexpr std::size_t ring = 2 * lead;
    const Cube<true> cube(op);
    const V scale = all(op.nodes_per_unit[0]);
    const Mask is_alpha = alpha_lanes();
    CubeCells<ring> cells;
    const auto find = [&](std::size_t i) HWY_ATTR {
      const float* const at = in + 4 * i;
      const auto [r, g, b] =
          parted(load(at), load(at + lanes), load(at + 2 * lanes), load(at + 3 * lanes));
      cube.find({r * scale, g * scale, b * scale}, cells, i % ring);
    };
    for (std::size_t i = 0; i < lead; i += lanes) find(i);
    for (std::size_t i = 0; i < count; i += lanes) {
      find(i + lead);
      bytes_at(in + 4 * i, distance, 4 * sizeof(V)).fetch();
      if (!past_cache && in != out) bytes_at(out + 4 * i, distance, 4 * sizeof(V)).fetch();
      const auto put = [&](V colours, std::size_t member) HWY_ATTR {
        const std::size_t at = 4 * i + member * lanes;
        const V pixels = hn::IfThenElse(is_alpha, load(in + at), colours);
        past_cache ? hn::Stream(pixels, floats, out + at) : store(pixels, out + at);
      };
      // The four share loads, unless a store comes between them.
      const std::size_t at = i % ring;
      const V first = cube.blend<0>(cells, at), second = cube.blend<1>(cells, at);
      const V third = cube.blend<2>(cells, at), fourth = cube.blend<3>(cells, at);
      put(first, 0);
      put(second, 1);
      put(third, 2);
      put(fourth, 3);
    }
    if constexpr (past_cache) hwy::FlushStream();
#endif
  }
};
