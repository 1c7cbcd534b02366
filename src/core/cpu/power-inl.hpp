// Part of kernels.cpp: a power from its PowerTables.

// An Eight is a table in registers; `at<shift>(bits)` is its entry number bits >> shift & 7.
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
#define EOTF_REGISTER_TABLES 1

struct Eight {
  explicit Eight(const float* table) : entries(load(table)) {}

  /// These instructions ignore an index's high bits, which IndicesFromVec would want cleared.
  template <int shift>
  [[nodiscard]] HWY_INLINE V at(I bits) const {
    using Indices = decltype(hn::IndicesFromVec(floats, bits));
    return hn::TableLookupLanes(entries, Indices{hn::ShiftRight<shift>(bits).raw});
  }

  V entries;
};
#elif HWY_ARCH_ARM_A64 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
#define EOTF_REGISTER_TABLES 1

/// Highway has no lookup across two registers.
struct Eight {
  explicit Eight(const float* table)
      : bytes{
            {vreinterpretq_u8_f32(vld1q_f32(table)), vreinterpretq_u8_f32(vld1q_f32(table + 4))}} {}

  template <int shift>
  [[nodiscard]] HWY_INLINE V at(I bits) const {
    const I places = (hn::ShiftRight<shift>(bits) & all(7)) * all(0x04040404) + all(0x03020100);
    return V(vreinterpretq_f32_u8(vqtbl2q_u8(bytes, vreinterpretq_u8_s32(places.raw))));
  }

  uint8x16x2_t bytes;
};
#else
#define EOTF_REGISTER_TABLES 0
#endif

/// table[index]. Where a gather is emulated, it goes through memory, and waits for its own stores.
template <typename Tag = Floats>
HWY_INLINE V gather(const float* table, hn::Vec<hn::RebindToSigned<Tag>> index) {
  if constexpr (lanes == 4) {
    hn::Vec<Tag> values = all(table[hn::GetLane(index)]);
    values = hn::InsertLane(values, 1, table[hn::ExtractLane(index, 1)]);
    values = hn::InsertLane(values, 2, table[hn::ExtractLane(index, 2)]);
    return hn::InsertLane(values, 3, table[hn::ExtractLane(index, 3)]);
  } else {
    return hn::GatherIndex(Tag{}, table, index);
  }
}

/// gain·u^p where u is above `least`, else 0; plus `bias`. Its members are whole vectors, which
/// instructions can take straight from memory. With `lifted`, it looks first for u in the usual
/// octaves; where that often fails, the wrong guesses cost more than the right ones save.
template <PowerForm form = PowerForm::any, bool lifted = false>
class Raise {
  static constexpr int degree = PowerTables::degree;

 public:
  explicit Raise(const PowerTables& tables, float bias = 0)
      : bias_(all(bias)),
        least_(bits_of(all(tables.least))),
        terms_(terms_of(tables, std::make_index_sequence<degree + 1>())),
        times_k_(bits_of(terms_[2]) - bits_of(all(1.0F))),
#if EOTF_REGISTER_TABLES
        fine_(tables.fine.data()),
        coarse_(tables.coarse.data()),
        below_window_(tables.below_window),
#endif
        octave_(tables.octave.data()) {
  }

  HWY_INLINE Trio operator()(const Trio& u) const {
    const auto [mantissa, scale] = split(u);
    return each([&](V y, V by) HWY_ATTR { return hn::MulAdd(y, by, bias_); }, polynomial(mantissa),
                scale);
  }

 private:
  using Terms = std::array<V, degree + 1>;

  template <std::size_t... term>
  static HWY_INLINE Terms terms_of(const PowerTables& tables,
                                   std::index_sequence<term...> /*all*/) {
    return {all(tables.polynomial[term])...};
  }

  struct Parts {
    Trio mantissa;
    Trio scale;  ///< gain·2^(p·exponent), or 0
  };

  /// Floats above 0 are in the order of their bits, and more of a processor's units compare those.
  [[nodiscard]] HWY_INLINE Parts split(const Trio& u) const {
    const I one = bits_of(all(1.0F));
    // Under 2, an exponent has no bit that the exponent of 1 lacks.
    const auto mantissa_under_2 = [&](V x) HWY_ATTR { return from_bits(bits_of(x) | one); };
    if constexpr (is_bounded(form)) {
      const Trio held =
          each([&](V x) HWY_ATTR { return from_bits(hn::Max(bits_of(x), least_)); }, u);
      return {each(mantissa_under_2, held), octaves_of(held)};
    }
#if EOTF_REGISTER_TABLES
    if (lifted && HWY_LIKELY(is_usual(u))) {
      return {each(mantissa_under_2, u),
              each([&](V x) HWY_ATTR { return fine_.at<23>(bits_of(x)); }, u)};
    }
#endif
    const auto mantissa = [&](V x) HWY_ATTR {
      return from_bits(hn::OrAnd(one, bits_of(x), all(0x007FFFFF)));
    };
    const auto counted = [&](V x, V octave) HWY_ATTR {
      return from_bits(hn::IfThenElseZero(bits_of(x) > least_, bits_of(octave)));
    };
    const Trio scale = each(counted, u, octaves_of(u));
    return {each(mantissa, u), {scale.r, scale.g, scale.b}};
  }

  [[nodiscard]] HWY_INLINE Trio polynomial(const Trio& mantissas) const {
    if constexpr (is_quartic(form)) {
      const auto quartic = [&](V m) HWY_ATTR {
        const V y = hn::MulAdd(m + terms_[0], m, terms_[1]);
        return hn::MulAdd(y + (from_bits(bits_of(m) + times_k_) + terms_[3]), y, terms_[4]);
      };
      return each(quartic, mantissas);
    }
    const Trio t = each([](V m) HWY_ATTR { return m - all(1.0F); }, mantissas);
    const auto first = [&](V x) HWY_ATTR {
      return form == PowerForm::bounded ? x + terms_[1] : hn::MulAdd(terms_[0], x, terms_[1]);
    };
    V r = first(t.r), g = first(t.g), b = first(t.b);
#pragma GCC unroll 5
    for (int term = 2; term <= degree; ++term) {
      r = hn::MulAdd(r, t.r, terms_[term]);
      g = hn::MulAdd(g, t.g, terms_[term]);
      b = hn::MulAdd(b, t.b, terms_[term]);
    }
    return {r, g, b};
  }

#if EOTF_REGISTER_TABLES
  static HWY_INLINE bool is_usual(const Trio& u) {
    const auto apart = [](V x) HWY_ATTR { return bits_of(x) ^ all(PowerTables::usual << 23); };
    return hn::AllTrue(ints, hn::ShiftRight<26>(apart(u.r) | apart(u.g) | apart(u.b)) == all(0));
  }

  /// Whether each u that is above `least` lies in the window.
  [[nodiscard]] HWY_INLINE bool in_window(const Trio& u) const {
    constexpr int foot = PowerTables::window << 23;
    const I most = hn::Max(hn::Max(bits_of(u.r), bits_of(u.g)), bits_of(u.b));
    auto outside = most > all(foot + (64 << 23) - 1);
    if (below_window_) {
      // This wraps round, so that what just counts becomes the least of all integers.
      const I turn = all(std::numeric_limits<int>::max()) - least_;
      const I lowest =
          hn::Min(hn::Min(bits_of(u.r) + turn, bits_of(u.g) + turn), bits_of(u.b) + turn);
      outside = hn::Or(outside, lowest < all(foot) + turn);
    }
    return hn::AllFalse(ints, outside);
  }
#endif

  [[nodiscard]] HWY_INLINE Trio octaves_of(const Trio& u) const {
#if EOTF_REGISTER_TABLES
    if (is_bounded(form) || HWY_LIKELY(in_window(u))) {
      return each(
          [&](V x) HWY_ATTR { return fine_.at<23>(bits_of(x)) * coarse_.at<26>(bits_of(x)); }, u);
    }
#endif
    return each([&](V x)
                    HWY_ATTR { return gather(octave_, hn::ShiftRight<23>(bits_of(x)) & all(255)); },
                u);
  }

  V bias_;
  I least_;
  Terms terms_;
  I times_k_;  ///< added to a float's bits
#if EOTF_REGISTER_TABLES
  Eight fine_;
  Eight coarse_;
  bool below_window_;
#endif
  const float* octave_;
};

#undef EOTF_REGISTER_TABLES
