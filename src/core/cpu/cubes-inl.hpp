// Part of kernels.cpp: three-dimensional lookups.

/// Where some pixels lie in a cube.
template <std::size_t count>
struct CubeCells {
  /// Offsets in bytes of each cell's first node, and of the two that a tetrahedron adds to it and
  /// the last.
  alignas(64) std::int32_t nodes[3][count];
  /// Of a tetrahedron's four nodes, or along the three axes.
  alignas(64) float weights[4][count];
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
        blue_(green_ * op.size),
        min_(op.min),
        nodes_per_unit_(op.nodes_per_unit) {}

  /// If the domain starts at 0, `find` needs no `from_corner`, and reads NaN as 0.
  [[nodiscard]] bool starts_at_0() const { return min_ == std::array<float, 3>{}; }

  [[nodiscard]] HWY_INLINE Trio from_corner(const Trio& x) const {
    return {x.r - all(min_[0]), x.g - all(min_[1]), x.b - all(min_[2])};
  }

  /// Finds the cells of one vector's worth of pixels, from number `i`.
  HWY_INLINE void find(const Trio& colour, auto& cells, std::size_t i) const {
    const Cell r = locate(colour.r, nodes_per_unit_[0], size_);
    const Cell g = locate(colour.g, nodes_per_unit_[1], size_);
    const Cell b = locate(colour.b, nodes_per_unit_[2], size_);
    const I origin =
        nearest(hn::MulAdd(b.index, all(single(blue_)),
                           hn::MulAdd(g.index, all(single(green_)), r.index * all(single(red)))));
    hn::Store(origin, ints, cells.nodes[0] + i);
    if constexpr (tetrahedral) {
      // Fractions are in the order of their bits, and more of a processor's units compare those.
      const I higher = hn::Max(bits_of(r.fraction), bits_of(g.fraction));
      const I lower = hn::Min(bits_of(r.fraction), bits_of(g.fraction));
      const V most = from_bits(hn::Max(higher, bits_of(b.fraction)));
      const V least = from_bits(hn::Min(lower, bits_of(b.fraction)));
      const V middle = from_bits(hn::Max(lower, hn::Min(higher, bits_of(b.fraction))));
      // Where fractions tie, the node that a wrong pick would reach has no weight.
      const auto along = [&](V fraction, int sign, int from) HWY_ATTR {
        return hn::IfThenElse(bits_of(r.fraction) == bits_of(fraction), all(from + sign * red),
                              hn::IfThenElse(bits_of(g.fraction) == bits_of(fraction),
                                             all(from + sign * green_), all(from + sign * blue_)));
      };
      hn::Store(origin + along(most, 1, 0), ints, cells.nodes[1] + i);
      hn::Store(origin + along(least, -1, red + green_ + blue_), ints, cells.nodes[2] + i);
      store(all(1.0F) - most, cells.weights[0] + i);
      store(most - middle, cells.weights[1] + i);
      store(middle - least, cells.weights[2] + i);
      store(least, cells.weights[3] + i);
    } else {
      store(r.fraction, cells.weights[0] + i);
      store(g.fraction, cells.weights[1] + i);
      store(b.fraction, cells.weights[2] + i);
    }
  }

  /// The results of pixel `i + member`, and of every fourth after it in one vector's worth, a pixel
  /// to four lanes. Loading a node whole takes a third of the loads that gathers would. A single
  /// lane holds `channel`.
  template <int member>
  [[nodiscard]] HWY_INLINE V blend(const auto& cells, std::size_t i, int channel = 0) const {
    const auto node = [&](int which, std::ptrdiff_t further) HWY_ATTR {
      return whole_nodes<member>(floats, values_ + further + channel * sizeof(float),
                                 cells.nodes[which] + i);
    };
    const auto weight = [&](int which) HWY_ATTR {
      return hn::Broadcast<member>(load(cells.weights[which] + i));
    };
    if constexpr (tetrahedral) {
      const V near = hn::MulAdd(node(1, 0), weight(1), node(0, 0) * weight(0));
      return hn::MulAdd(node(0, red + green_ + blue_), weight(3),
                        hn::MulAdd(node(2, 0), weight(2), near));
    } else {
      const auto mix = [&](V from, V to, int axis) HWY_ATTR {
        return hn::MulAdd(to, weight(axis), hn::NegMulAdd(from, weight(axis), from));
      };
      const auto face = [&](std::ptrdiff_t start) HWY_ATTR {
        return mix(mix(node(0, start), node(0, start + red), 0),
                   mix(node(0, start + green_), node(0, start + green_ + red), 0), 1);
      };
      return mix(face(0), face(blue_), 2);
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
  static constexpr int red = 4 * sizeof(float);  ///< bytes to the next node along that axis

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
  std::array<float, 3> min_;
  std::array<float, 3> nodes_per_unit_;
};

template <bool tetrahedral>
HWY_NOINLINE HWY_FLATTEN void apply_cube(const LookupOp& op, const EachPixel& pixels) {
  Block& block = pixels.block;
  const std::size_t count = pixels.count;
  const Cube<tetrahedral> cube(op);
  CubeCells<block_pixels> cells;
  for (std::size_t i = 0; i < count; i += lanes) {
    cube.find(cube.from_corner(load(block, i)), cells, i);
  }
  Prefetch ahead = pixels.prefetch;
  for (std::size_t i = 0; i < count; i += lanes) {
    store(cube.blend_to_planes(cells, i), block, i);
    ahead.step();
  }
  pixels.prefetch = ahead;
}
