// Part of kernels.cpp: three-dimensional lookups.

// The early scheduling that helps the curves costs a cube a tenth of its speed. Before version 12,
// this attribute would undo other options too.
#if HWY_COMPILER_GCC_ACTUAL >= 1200
#define EOTF_CUBE_LOOP HWY_NOINLINE HWY_FLATTEN __attribute__((optimize("no-schedule-insns")))
#else
#define EOTF_CUBE_LOOP HWY_NOINLINE HWY_FLATTEN
#endif

/// Where some pixels lie in a cube.
template <std::size_t count>
struct CubeCells {
  /// Offsets in bytes of each cell's first node, and of the two that a tetrahedron adds to it and
  /// the last.
  alignas(64) std::int32_t nodes[3][count];
  /// Along the three axes; for a tetrahedron, largest first.
  alignas(64) float fractions[3][count];
};

#if HWY_TARGET != HWY_SCALAR
/// Each four lanes of these are a pixel. The same four lanes of the results hold those four pixels.
HWY_INLINE Trio parted(V first, V second, V third, V fourth) {
  const V even_rg = hn::InterleaveLower(floats, first, third);
  const V odd_rg = hn::InterleaveLower(floats, second, fourth);
  return {hn::InterleaveLower(floats, even_rg, odd_rg),
          hn::InterleaveUpper(floats, even_rg, odd_rg),
          hn::InterleaveLower(floats, hn::InterleaveUpper(floats, first, third),
                              hn::InterleaveUpper(floats, second, fourth))};
}
#endif

/// A copy of what a cube's kernel reads, which the compiler can keep in registers across stores.
template <bool tetrahedral>
class Cube {
 public:
  explicit Cube(const LookupOp& op)
      : values_(reinterpret_cast<const std::byte*>(op.values.data())),
        size_(op.size),
        green_(red * op.size),
        blue_(green_ * op.size) {}

  /// Finds the cells of one vector's worth of pixels, from number `i`.
  HWY_INLINE void find(const Trio& position, auto& cells, std::size_t i) const {
    const Cell r = locate(position.r, size_);
    const Cell g = locate(position.g, size_);
    const Cell b = locate(position.b, size_);
    const V size = all(single(size_));
    const I origin = hn::ShiftLeft<node_bits>(
        nearest(hn::MulAdd(hn::MulAdd(b.index, size, g.index), size, r.index)));
    hn::Store(origin, ints, cells.nodes[0] + i);
    if constexpr (tetrahedral) {
      // Fractions are in the order of their bits, and more of a processor's units compare those.
      const I higher = hn::Max(bits_of(r.fraction), bits_of(g.fraction));
      const I lower = hn::Min(bits_of(r.fraction), bits_of(g.fraction));
      const I third = bits_of(b.fraction);
      // The path from the first node to the last takes the axes by falling fraction.
      const I sooner =
          hn::IfThenElse(bits_of(g.fraction) > bits_of(r.fraction), all(green_), all(red));
      const I later = sooner ^ all(green_ ^ red);
      hn::Store(origin + hn::IfThenElse(third > higher, all(blue_), sooner), ints,
                cells.nodes[1] + i);
      hn::Store(
          origin + all(red + green_ + blue_) - hn::IfThenElse(third < lower, all(blue_), later),
          ints, cells.nodes[2] + i);
      store(from_bits(hn::Max(higher, third)), cells.fractions[0] + i);
      store(from_bits(hn::Max(lower, hn::Min(higher, third))), cells.fractions[1] + i);
      store(from_bits(hn::Min(lower, third)), cells.fractions[2] + i);
    } else {
      store(r.fraction, cells.fractions[0] + i);
      store(g.fraction, cells.fractions[1] + i);
      store(b.fraction, cells.fractions[2] + i);
    }
  }

  /// The results of pixel `i + member`, and of every fourth after it in one vector's worth, a pixel
  /// to four lanes. Loading a node whole takes a third of the loads that gathers would. A single
  /// lane holds `channel`.
  template <int member>
  [[nodiscard]] HWY_INLINE V blend(const auto& cells, std::size_t i, int channel = 0) const {
    const auto node = [&](int which, const std::byte* base) HWY_ATTR {
      return whole_nodes<member>(floats, base + channel * sizeof(float), cells.nodes[which] + i);
    };
    const auto fraction = [&](int which) HWY_ATTR { return load(cells.fractions[which] + i); };
    const auto own = [](V weights) HWY_ATTR { return hn::Broadcast<member>(weights); };
    if constexpr (tetrahedral) {
      V sum = node(0, values_) * own(all(1.0F) - fraction(0));
      sum = hn::MulAdd(node(0, values_ + red + green_ + blue_), own(fraction(2)), sum);
      sum = hn::MulAdd(node(1, values_), own(fraction(0) - fraction(1)), sum);
      return hn::MulAdd(node(2, values_), own(fraction(1) - fraction(2)), sum);
    } else {
      const auto mix = [&](V from, V to, int axis) HWY_ATTR {
        const V share = own(fraction(axis));
        return hn::MulAdd(to, share, hn::NegMulAdd(from, share, from));
      };
      const auto face = [&](const std::byte* start) HWY_ATTR {
        return mix(mix(node(0, start), node(0, start + red), 0),
                   mix(node(0, start + green_), node(0, start + green_ + red), 0), 1);
      };
      return mix(face(values_), face(values_ + blue_), 2);
    }
  }

  [[nodiscard]] HWY_INLINE Trio blend_to_planes(const auto& cells, std::size_t i) const {
#if HWY_TARGET == HWY_SCALAR
    return {blend<0>(cells, i, 0), blend<0>(cells, i, 1), blend<0>(cells, i, 2)};
#else
    return parted(blend<0>(cells, i), blend<1>(cells, i), blend<2>(cells, i), blend<3>(cells, i));
#endif
  }

 private:
  static constexpr int node_bits = 4;
  static constexpr int red = 1 << node_bits;  ///< bytes to the next node along that axis

  /// In each four lanes, the node that number `member` of each four `offsets` names.
  template <int member, typename Tag>
  static HWY_INLINE hn::Vec<Tag> whole_nodes(Tag tag, const std::byte* values,
                                             const std::int32_t* offsets) {
    if constexpr (hn::MaxLanes(Tag{}) == 1) {
      return hn::LoadU(tag, reinterpret_cast<const float*>(values + *offsets));
    } else if constexpr (hn::MaxLanes(Tag{}) == 4) {
      // Loads are what limits a cube, so two members share one.
      std::uint64_t two = 0;
      std::memcpy(&two, offsets + member / 2 * 2, sizeof two);
      const auto offset = static_cast<std::uint32_t>(two >> member % 2 * 32);
      return hn::LoadU(tag, reinterpret_cast<const float*>(values + offset));
    } else {
      constexpr hn::Half<Tag> half;  // Combine is found by its arguments: not every target has one
      return Combine(tag, whole_nodes<member>(half, values, offsets + hn::MaxLanes(half)),
                     whole_nodes<member>(half, values, offsets));
    }
  }

  const std::byte* values_;
  int size_;
  int green_;
  int blue_;
};

template <bool tetrahedral>
EOTF_CUBE_LOOP void apply_cube(const LookupOp& op, const EachPixel& pixels) {
  Block& block = pixels.block;
  const std::size_t count = pixels.count;
  const Cube<tetrahedral> cube(op);
  CubeCells<block_pixels> cells;
  const Trio min{all(op.min[0]), all(op.min[1]), all(op.min[2])};
  const auto& [red, green, blue] = op.nodes_per_unit;
  const Trio scale{all(red), all(green), all(blue)};
  const auto position = [](V x, V from, V by) HWY_ATTR { return (x - from) * by; };
  for (std::size_t i = 0; i < count; i += lanes) {
    cube.find(each(position, load(block, i), min, scale), cells, i);
  }
  Prefetch ahead = pixels.prefetch;
  for (std::size_t i = 0; i < count; i += lanes) {
    store(cube.blend_to_planes(cells, i), block, i);
    ahead.step();
  }
  pixels.prefetch = ahead;
}
