// Part of kernels.cpp: stored samples to floats and back. Integers are whole codes on both sides.

// Highway's own half floats truncate, and misread NaN, where the processor has no instruction.
constexpr bool has_half_floats = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2;

HWY_INLINE V from_half(I half) {
  const I size = half & all(0x7FFF);
  const I shifted = hn::ShiftLeft<13>(size);
  const I normal =
      hn::IfThenElse(size < all(0x7C00), shifted + all(112 << 23), shifted | all(0x7F800000));
  const I small = bits_of(hn::ConvertTo(floats, size) * all(0x1p-24F));
  return from_bits(hn::IfThenElse(size < all(0x400), small, normal) |
                   hn::ShiftLeft<16>(half ^ size));
}

/// Rounds to nearest, ties to even; saturates.
HWY_INLINE I to_half(V value) {
  const V size = hn::Abs(sanitise(value, largest_half));
  const I bits = bits_of(size);
  const I normal =
      hn::ShiftRight<13>(bits - all(112 << 23) + all(0xFFF) + (hn::ShiftRight<13>(bits) & all(1)));
  const I small = hn::NearestInt(hn::Min(size, all(0x1p-14F)) * all(0x1p24F));
  return hn::IfThenElse(bits < all(113 << 23), small, normal) |
         (hn::ShiftRight<16>(bits_of(value)) & all(0x8000));
}

/// `nearest`, for a code from 0 to 65535. Where that is no single instruction, adding 2^23 costs
/// less, and leaves no room for a fraction.
HWY_INLINE I rounded(V code) {
  if constexpr (lanes > 1 && HWY_TARGET != HWY_EMU128 && !HWY_ARCH_WASM) return nearest(code);
  return bits_of(code + all(0x1p23F)) & all(0xFFFF);
}

template <typename Stored, bool half>
struct Codec {
  static constexpr hn::Rebind<Stored, Floats> narrow{};
  static constexpr hn::Rebind<std::conditional_t<half, hwy::float16_t, Stored>, Floats> halves{};

  static HWY_INLINE V read(const Stored* from) {
    if constexpr (std::is_same_v<Stored, float>) {
      return load(from);
    } else if constexpr (half && has_half_floats) {
      return hn::PromoteTo(floats, hn::BitCast(halves, hn::LoadU(narrow, from)));
    } else {
      const I code = hn::PromoteTo(ints, hn::LoadU(narrow, from));
      return half ? from_half(code) : hn::ConvertTo(floats, code);
    }
  }

  static HWY_INLINE void write(V value, Stored* to) {
    if constexpr (std::is_same_v<Stored, float>) {
      store(value, to);
    } else if constexpr (half && has_half_floats) {
      hn::StoreU(hn::BitCast(narrow, hn::DemoteTo(halves, sanitise(value, largest_half))), narrow,
                 to);
    } else {
      hn::StoreU(hn::DemoteTo(narrow, half ? to_half(value) : rounded(value)), narrow, to);
    }
  }

  /// Fills `to` up to a whole vector, with zeros.
  static void read_all(const std::byte* bytes, std::size_t count, float* to) {
    const auto* from = reinterpret_cast<const Stored*>(bytes);
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) store(read(from + i), to + i);
    if (i == count) return;
    Stored tail[lanes]{};
    std::memcpy(tail, from + i, (count - i) * sizeof(Stored));
    store(read(tail), to + i);
  }

  static void write_all(const float* from, std::size_t count, std::byte* bytes) {
    auto* to = reinterpret_cast<Stored*>(bytes);
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) write(load(from + i), to + i);
    if (i == count) return;
    Stored tail[lanes];
    write(load(from + i), tail);
    std::memcpy(to + i, tail, (count - i) * sizeof(Stored));
  }
};

/// Two neighbouring samples in each lane.
struct Pair {
  V even;
  V odd;
};

/// A vector of pairs of `Stored` codes, as one wider integer each, which needs no shuffle.
template <typename Stored>
struct PairCodec {
  static_assert(std::endian::native == std::endian::little);
  static constexpr int bits = 8 * sizeof(Stored);
  using Both = std::conditional_t<bits == 8, std::uint16_t, std::int32_t>;
  static constexpr hn::Rebind<Both, Floats> wide{};

  static HWY_INLINE Pair read(const std::byte* from) {
    I both;
    if constexpr (bits == 8) {
      both = hn::PromoteTo(ints, hn::LoadU(wide, reinterpret_cast<const Both*>(from)));
    } else {
      both = hn::LoadU(wide, reinterpret_cast<const Both*>(from));
    }
    constexpr hn::RebindToUnsigned<Floats> words;
    return {
        hn::ConvertTo(floats, both & all((1 << bits) - 1)),
        hn::ConvertTo(floats, hn::BitCast(ints, hn::ShiftRight<bits>(hn::BitCast(words, both))))};
  }

  static HWY_INLINE void write(const Pair& codes, std::byte* to) {
    const I both = hn::ShiftLeft<bits>(rounded(codes.odd)) | rounded(codes.even);
    if constexpr (bits == 8) {
      hn::StoreU(hn::DemoteTo(wide, both), wide, reinterpret_cast<Both*>(to));
    } else {
      hn::StoreU(both, wide, reinterpret_cast<Both*>(to));
    }
  }
};

struct SampleCodec {
  void (*read)(const std::byte* from, std::size_t count, float* to);
  void (*write)(const float* from, std::size_t count, std::byte* to);
  float top;  ///< the value that stands for 1
};

template <typename Stored, bool half = false>
constexpr SampleCodec codec_for(float top) {
  return {Codec<Stored, half>::read_all, Codec<Stored, half>::write_all, top};
}

const SampleCodec& codec_of(Sample sample) {
  static constexpr std::array codecs{codec_for<std::uint8_t>(255), codec_for<std::uint16_t>(65535),
                                     codec_for<std::uint16_t, true>(1), codec_for<float>(1)};
  return codecs[static_cast<std::size_t>(sample)];
}

/// Adds dither_offset to `count` codes that start at column `x` of row `y`.
void add_dither(float* codes, std::size_t count, std::size_t x, std::size_t y, float top) {
  constexpr hn::RebindToUnsigned<Floats> words;
  const auto first = static_cast<std::uint32_t>(x * dither_step_x + y * dither_step_y);
  auto phase = hn::Set(words, first) + hn::Iota(words, 0) * hn::Set(words, dither_step_x);
  const V dead_zone = all(top * static_cast<float>(dither_dead_zone));
  for (std::size_t i = 0; i < count; i += lanes) {
    const V code = load(codes + i);
    const V share = hn::ConvertTo(floats, hn::BitCast(ints, hn::ShiftRight<8>(phase)));
    const V offset = hn::MulAdd(share, all(0x1p-24F), all(-0.5F));
    store(code + hn::IfThenElseZero(hn::Abs(code - hn::Round(code)) > dead_zone, offset),
          codes + i);
    phase = phase + hn::Set(words, static_cast<std::uint32_t>(lanes * dither_step_x));
  }
}

/// Each value times `gain`, held to `low`..`high`.
void scale_and_hold(float* values, std::size_t count, float gain, float low, float high) {
  for (std::size_t i = 0; i < count; i += lanes) {
    store(hold(load(values + i) * all(gain), low, high), values + i);
  }
}
