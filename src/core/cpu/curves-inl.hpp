// Part of kernels.cpp: the steps that are formulas.

using Mask = hn::Mask<Floats>;

HWY_INLINE V argument(const Input& input, V x) {
  return hn::MulAdd(x - all(input.foot), all(input.scale), all(input.rest));
}

HWY_INLINE Trio argument(const Input& input, const Trio& x) {
  return {argument(input, x.r), argument(input, x.g), argument(input, x.b)};
}

HWY_INLINE V with_sign_of(V value, V sign) { return hn::Xor(value, hn::And(sign, all(-0.0F))); }

// Each curve is a function object that holds copies of its constants, so that the compiler can keep
// them in registers across stores.

/// A power of one piece, which is what most pixels meet.
template <bool scaled, PowerForm form = PowerForm::any, bool lifted = false>
struct PlainPowerCurve {
  explicit PlainPowerCurve(const PowerOp& op) : raise(op.low, op.bias), input(op.input) {}

  HWY_INLINE Trio operator()(const Trio& x) const {
    if constexpr (scaled) return raise(x);
    return raise(argument(input, x));
  }

  /// Video fetches its own memory, of which it needs little.
  static constexpr bool fetches_nothing = form != PowerForm::any;
  Raise<form, lifted> raise;
  Input input;
};

/// Two pieces, the lower of which is a cube: the CRT curve.
struct CubedPowerCurve {
  explicit CubedPowerCurve(const PowerOp& power) : high(power.high, power.bias), op(power) {}

  Raise<> high;
  const PowerOp& op;

  HWY_INLINE Trio operator()(const Trio& x) const {
    const Trio u = argument(op.input, x);
    const auto piece = [&](V at, V above) HWY_ATTR {
      // The cube of less than this is under 1e-20.
      const V low = hn::IfThenElseZero(at > all(std::max(op.input.least, 0x1p-24F)), at);
      const V cube = hn::MulAdd(low * low, low * all(op.gain), all(op.bias));
      return hn::IfThenElse(at < all(1.0F), cube, above);
    };
    return each(piece, u, high(u));
  }
};

struct AnyPowerCurve {
  explicit AnyPowerCurve(const PowerOp& power) : low(power.low), high(power.high), op(power) {}

  Raise<> low;
  Raise<> high;
  const PowerOp& op;

  HWY_INLINE Trio operator()(const Trio& x) const {
    const Trio signed_u = argument(op.input, x);
    const Trio u = each([&](V at) HWY_ATTR { return op.mirror ? hn::Abs(at) : at; }, signed_u);
    const auto leave = [&](V y, V sign) HWY_ATTR { return with_sign_of(y, sign) + all(op.bias); };
    if (!op.two_piece) return each(leave, low(u), signed_u);
    const auto piece = [](V at, V below, V above)
                           HWY_ATTR { return hn::IfThenElse(at < all(1.0F), below, above); };
    return each(leave, each(piece, u, low(u), high(u)), signed_u);
  }
};

template <typename Curve>
struct As {};

/// Calls `use` with the kind of curve that fits `op`, which must be in the form `any`.
template <typename Use>
HWY_INLINE void with_power_curve(const PowerOp& op, const Use& use) {
  if (op.mirror || (op.two_piece && !op.cubed_below)) return use(As<AnyPowerCurve>(), op);
  if (op.two_piece) return use(As<CubedPowerCurve>(), op);
  if (op.scaled) return use(As<PlainPowerCurve<true>>(), op);
  if (op.lifted) return use(As<PlainPowerCurve<false, PowerForm::any, true>>(), op);
  return use(As<PlainPowerCurve<false>>(), op);
}

struct ToeCurve {
  explicit ToeCurve(const ToeOp& toe) : power(toe.power, toe.outer_bias), op(toe) {}

  Raise<> power;
  const ToeOp& op;

  HWY_INLINE Trio operator()(const Trio& x) const {
    const Trio signed_u = argument(op.input, x);
    const auto enter = [&](V at) HWY_ATTR {
      const V size = op.mirror ? hn::Abs(at) : at;
      return hn::IfThenElseZero(size > all(op.input.least), size);
    };
    const auto inner = [&](V at) HWY_ATTR {
      return hn::MulAdd(at, all(op.inner_scale), all(op.inner_offset));
    };
    const auto leave = [&](V at, V curved, V sign) HWY_ATTR {
      const V y = hn::IfThenElse(at >= all(op.knee), hn::Max(curved, all(op.slope * op.knee)),
                                 at * all(op.slope));
      return hn::MulAdd(with_sign_of(y, sign), all(op.gain), all(op.bias));
    };
    const Trio u = each(enter, signed_u);
    return each(leave, u, power(each(inner, u)), signed_u);
  }
};

struct PqCurve {
  explicit PqCurve(const PqOp& pq) : first(pq.first), second(pq.second), op(pq) {}

  Raise<> first;
  Raise<> second;
  const PqOp& op;

  HWY_INLINE Trio operator()(const Trio& x) const {
    const V c1 = all(static_cast<float>(Pq::c1));
    const V c2 = all(static_cast<float>(Pq::c2));
    const V c3 = all(static_cast<float>(Pq::c3));
    const auto enter = [&](V at) HWY_ATTR { return hn::Min(argument(op.input, at), all(1.0F)); };
    const auto quotient = [&](V root) HWY_ATTR {
      return op.encode ? hn::MulAdd(c2, root, c1) / hn::MulAdd(c3, root, all(1.0F))
                       : (root - c1) / hn::NegMulAdd(c3, root, c2);
    };
    const auto leave = [&](V y) HWY_ATTR {
      for (int i = 0; op.encode && i < PqOp::squarings; ++i) y = y * y;
      return hn::MulAdd(hn::Min(y, all(1.0F)), all(op.gain), all(op.bias));
    };
    return each(leave, second(each(quotient, first(each(enter, x)))));
  }
};

/// 2^x for x within ±100, to 2e-7 of itself.
HWY_INLINE V power_of_2(V x) {
  const V rounded = x + all(0x1.8p23F);  // the nearest whole number, in the low bits
  const V t = (x - (rounded - all(0x1.8p23F))) * all(std::numbers::ln2_v<float>);
  V series = all(1.0F);
  for (int n = 7; n > 0; --n) series = hn::MulAdd(series, t * all(1 / single(n)), all(1.0F));
  return from_bits(bits_of(series) + hn::ShiftLeft<23>(bits_of(rounded)));
}

/// ln x for a normal x above 0, from the series of artanh. Its error is that of rounding.
HWY_INLINE V logarithm(V x) {
  constexpr int root_half = 0x3F3504F3;
  const I octave = hn::ShiftRight<23>(bits_of(x) - all(root_half));
  const V mantissa = from_bits(bits_of(x) - hn::ShiftLeft<23>(octave));
  const V s = (mantissa - all(1.0F)) / (mantissa + all(1.0F));
  V series = all(2.0F / 7);
  for (int n = 5; n > 0; n -= 2) series = hn::MulAdd(series, s * s, all(2 / single(n)));
  return hn::MulAdd(hn::ConvertTo(floats, octave), all(std::numbers::ln2_v<float>), series * s);
}

struct HlgCurve {
  explicit HlgCurve(const HlgOp& hlg) : power(hlg.power), op(hlg) {}

  Raise<> power;
  const HlgOp& op;

  static HWY_INLINE V scene_light(V u) {
    const V above = hn::Min(u, all(single(Hlg::highest_signal))) - all(single(Hlg::c));
    const V curved =
        power_of_2(above * all(single(std::numbers::log2e / Hlg::a))) + all(single(Hlg::b));
    return hn::IfThenElse(u <= all(0.5F), u * u * all(1.0F / 3), curved * all(1.0F / 12));
  }

  static HWY_INLINE V signal(V light) {
    const V curved = logarithm(hn::MulAdd(light, all(12.0F), all(-single(Hlg::b))));
    return hn::IfThenElse(light <= all(1.0F / 12), hn::Sqrt(light * all(3.0F)),
                          hn::MulAdd(curved, all(single(Hlg::a)), all(single(Hlg::c))));
  }

  HWY_INLINE Trio operator()(const Trio& x) const {
    const auto enter = [&](V at) HWY_ATTR {
      const V u = hn::IfThenElseZero(at > all(op.input.least), at);
      return op.encode ? u : scene_light(u);
    };
    const Trio light = each(enter, argument(op.input, x));
    const V luminance = dot(op.weights, light.r, light.g, light.b);
    const V factor = power({luminance, luminance, luminance}).r /
                     hn::Max(luminance, all(std::numeric_limits<float>::min()));
    const auto leave = [&](V y) HWY_ATTR {
      return hn::MulAdd(op.encode ? signal(y * factor) : y * factor, all(op.gain), all(op.bias));
    };
    return each(leave, light);
  }
};

struct ClampCurve {
  ClampOp op;

  HWY_INLINE Trio operator()(const Trio& x) const {
    return each([&](V at) HWY_ATTR { return clamp(at, all(op.low), all(op.high)); }, x);
  }
};

/// Applies a curve to the first `count` values, a whole number of vectors, of three planes that lie
/// as those of a Block do.
struct EachValue {
  const float* from;
  float* to;
  std::size_t count;
  Prefetch& prefetch;

  template <typename Curve>
  HWY_NOINLINE HWY_FLATTEN void operator()(As<Curve> /*kind*/, const auto& op) const {
    const Curve curve{op};
    Prefetch ahead = prefetch;
    const float* in = from;
    for (float *out = to, *end = out + count; out < end; in += lanes, out += lanes) {
      const Trio y = curve({load(in), load(in + block_pixels), load(in + 2 * block_pixels)});
      store(y.r, out);
      store(y.g, out + block_pixels);
      store(y.b, out + 2 * block_pixels);
      if constexpr (!requires { requires Curve::fetches_nothing; }) ahead.step();
    }
    prefetch = ahead;
  }
};

/// A block's first `count` pixels, a whole number of vectors.
struct EachPixel {
  Block& block;
  std::size_t count;
  Prefetch& prefetch;

  HWY_INLINE void operator()(auto kind, const auto& op) const {
    auto* const planes = reinterpret_cast<float*>(&block);
    EachValue{planes, planes, count, prefetch}(kind, op);
  }
};

void apply_matrix(const MatrixOp op, Block& block, std::size_t count) {
#pragma GCC unroll 2
  for (std::size_t i = 0; i < count; i += lanes) {
    const auto [r, g, b] = load(block, i);
    store({dot(op.rows[0], r, g, b), dot(op.rows[1], r, g, b), dot(op.rows[2], r, g, b)}, block, i);
  }
}

template <PowerForm form>
HWY_INLINE void run_in_form(const PowerOp& op, const EachPixel& pixels) {
  if (op.scaled) return pixels(As<PlainPowerCurve<true, form>>(), op);
  pixels(As<PlainPowerCurve<false, form>>(), op);
}

HWY_INLINE void run(const PowerOp& op, const EachPixel& pixels) {
  switch (op.low.form) {
    case PowerForm::any:
      return with_power_curve(op, pixels);
    case PowerForm::bounded:
      return run_in_form<PowerForm::bounded>(op, pixels);
    case PowerForm::quartic:
      return run_in_form<PowerForm::quartic>(op, pixels);
    case PowerForm::bounded_quartic:
      return run_in_form<PowerForm::bounded_quartic>(op, pixels);
  }
}

HWY_INLINE void run(const ToeOp& op, const EachPixel& pixels) { pixels(As<ToeCurve>(), op); }
HWY_INLINE void run(const PqOp& op, const EachPixel& pixels) { pixels(As<PqCurve>(), op); }
HWY_INLINE void run(const HlgOp& op, const EachPixel& pixels) { pixels(As<HlgCurve>(), op); }
HWY_INLINE void run(const ClampOp& op, const EachPixel& pixels) { pixels(As<ClampCurve>(), op); }

HWY_INLINE void run(const MatrixOp& op, const EachPixel& pixels) {
  apply_matrix(op, pixels.block, pixels.count);
}
