// Part of kernels.cpp: the vector types, and the block that every step works on.

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::ScalableTag<float>;
using Ints = hn::RebindToSigned<Floats>;
using V = hn::Vec<Floats>;
using I = hn::Vec<Ints>;
constexpr Floats floats;
constexpr Ints ints;
constexpr std::size_t lanes = hn::MaxLanes(floats);

/// A block and its scratch stay in the first-level cache while all steps pass over it.
constexpr std::size_t block_pixels = 256;

struct Block {
  alignas(64) float plane[3][block_pixels];
};

/// Three vectors that go through a curve side by side, as each is one long chain of dependent
/// operations. GCC would keep an array of them in memory.
struct Trio {
  V r, g, b;
};

/// `function` of each channel of the trios.
HWY_INLINE Trio each(const auto& function, const auto&... trios) {
  return {function(trios.r...), function(trios.g...), function(trios.b...)};
}

/// Memory that a later block needs.
struct Stretch {
  std::uintptr_t start = 0;
  std::size_t bytes = 0;

  HWY_INLINE void fetch_line(std::size_t offset) const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may lie past the picture's end.
    __builtin_prefetch(reinterpret_cast<const void*>(start + offset), 0, 2);
  }

  HWY_INLINE void fetch() const {
    for (std::size_t offset = 0; offset < bytes; offset += 64) fetch_line(offset);
  }
};

HWY_INLINE Stretch bytes_at(const void* base, std::size_t offset, std::size_t bytes) {
  return {reinterpret_cast<std::uintptr_t>(base) + offset, bytes};
}

/// Steps ask for the next input and output a share at a time as they go, so that the fetches
/// overlap their arithmetic.
struct Prefetch {
  Stretch in;
  Stretch out;

  HWY_INLINE void step() {
    if (in.start == 0) return;  // asking for nothing would still walk the page tables
    in.fetch_line(0);
    out.fetch_line(0);
    for (std::size_t offset = 64; HWY_UNLIKELY(offset < std::max(in.bytes, out.bytes));
         offset += 64) {
      in.fetch_line(offset);
      out.fetch_line(offset);
    }
    in.start += in.bytes;
    out.start += out.bytes;
  }
};

HWY_INLINE V all(float value) { return hn::Set(floats, value); }
HWY_INLINE I all(int value) { return hn::Set(ints, value); }
HWY_INLINE V load(const float* from) { return hn::LoadU(floats, from); }
HWY_INLINE void store(V value, float* to) { hn::StoreU(value, floats, to); }
HWY_INLINE I bits_of(V value) { return hn::BitCast(ints, value); }
HWY_INLINE V from_bits(I bits) { return hn::BitCast(floats, bits); }
HWY_INLINE V clamp(V value, V low, V high) { return hn::Min(hn::Max(value, low), high); }
HWY_INLINE V lerp(V from, V to, V share) { return hn::MulAdd(to - from, share, from); }

/// NaN becomes `low`, as Max gives its second operand then on every target that we compile.
HWY_INLINE V hold(V value, float low, float high) { return clamp(value, all(low), all(high)); }

/// The nearest whole number, which must fit. On x86, Highway spends four more instructions on those
/// that do not.
HWY_INLINE I nearest(V value) {
#if HWY_TARGET == HWY_AVX3
  return I{_mm512_maskz_cvtps_epi32(0xFFFF, value.raw)};
#elif HWY_TARGET == HWY_AVX2
  return I{_mm256_cvtps_epi32(value.raw)};
#elif HWY_TARGET == HWY_SSE4
  return I{_mm_cvtps_epi32(value.raw)};
#else
  return hn::NearestInt(value);
#endif
}

constexpr std::size_t whole_vectors(std::size_t count) {
  return (count + lanes - 1) / lanes * lanes;
}

/// NaN as 0, and nothing beyond ±`limit`.
HWY_INLINE V sanitise(V value, float limit) {
  return hn::IfThenElseZero(hn::Eq(value, value), clamp(value, all(-limit), all(limit)));
}

/// Most pixels need nothing, and finding that out takes half the work.
HWY_INLINE Trio sanitise(const Trio& x, float limit) {
  const V size = hn::Abs(x.r) + hn::Abs(x.g) + hn::Abs(x.b);
  if (HWY_LIKELY(hn::AllTrue(floats, size <= all(limit)))) return {x.r, x.g, x.b};
  return {sanitise(x.r, limit), sanitise(x.g, limit), sanitise(x.b, limit)};
}

HWY_INLINE Trio load(const Block& block, std::size_t i) {
  return {load(block.plane[0] + i), load(block.plane[1] + i), load(block.plane[2] + i)};
}

HWY_INLINE void store(const Trio& values, Block& block, std::size_t i) {
  store(values.r, block.plane[0] + i);
  store(values.g, block.plane[1] + i);
  store(values.b, block.plane[2] + i);
}

constexpr auto largest_half = static_cast<float>(largest_input);

HWY_INLINE V dot(const std::array<float, 4>& row, V a, V b, V c) {
  return hn::MulAdd(all(row[0]), a,
                    hn::MulAdd(all(row[1]), b, hn::MulAdd(all(row[2]), c, all(row[3]))));
}
