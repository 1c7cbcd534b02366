// Part of kernels.cpp: Y'CbCr rows through the steps, as core/pixels/video_maths.hpp lays down.

/// `cb` and `cr` are less their zero.
HWY_INLINE Trio to_rgb(const VideoPlan& plan, V luma, V cb, V cr) {
  const auto& m = plan.unpack.rows;
  const V y = hn::MulAdd(luma - all(plan.luma_zero), all(m[0][0]), all(m[0][3]));
  return {hn::MulAdd(cr, all(m[0][2]), y),
          hn::MulAdd(cb, all(m[1][1]), hn::MulAdd(cr, all(m[1][2]), y)),
          hn::MulAdd(cb, all(m[2][1]), y)};
}

/// `hold`, for limits of 0 or above and no NaN. More of a processor's units compare integers.
HWY_INLINE V hold_code(V code, float low, float high) {
  return from_bits(hn::Min(hn::Max(bits_of(code), bits_of(all(low))), bits_of(all(high))));
}

/// One block of columns of one row group. With subsampled chroma, the block holds the even pixels
/// and then the odd ones, so that a lane lines up with its chroma sample.
template <bool subsampled>
class VideoBlock {
 public:
  VideoBlock(const VideoPlan& plan, const std::byte* in, std::byte* out)
      : plan_(plan),
        layout_(plan.conversion.layout),
        in_(in),
        out_(out),
        reader_(codec_of(plan.conversion.in.bits > 8 ? Sample::u16 : Sample::u8)),
        writer_(codec_of(plan.conversion.out.bits > 8 ? Sample::u16 : Sample::u8)) {}

  void transform(const Program& program, std::size_t chroma_row, const RowGroup& group,
                 std::size_t x) {
    x_ = x;
    count_ = std::min(block_pixels, layout_.width - x);
    sites_ = subsampled ? (count_ + 1) / 2 : count_;
    padded_ = whole_vectors(sites_);
    // Where each chroma sample lies on a luma sample, the result there is the whole of it.
    const bool cosited = group.count == 1 && group.rows[0].other_share == 0 && phase() == 0;
    for (int c = 0; c < 2; ++c) {
      read_chroma(c, chroma_row, own_[c]);
      for (std::size_t i = 0; i < padded_ && !cosited; i += lanes) {
        const V own = load(own_[c] + margin + i) - all(plan_.chroma_zero);
        store(hn::MulAdd(own, all(plan_.carry), all(plan_.pack.rows[c + 1][3])), result_[c] + i);
      }
    }
    for (int member = 0; member < group.count; ++member) {
      const RowSiting& row = group.rows[member];
      const Chromas& chroma = row.other_share == 0 ? own_ : between(row);
      const std::size_t luma = row.row * layout_.width + x;
      bytes_at(in_, (luma + 2 * count_) * in_bytes(), count_ * in_bytes()).fetch();
      unpack(in_ + luma * in_bytes(), chroma);
      bytes_at(out_, (luma + count_) * out_bytes(), count_ * out_bytes()).fetch();
      run_steps(program, block_, subsampled ? 2 * padded_ : padded_);
      pack_luma(luma, row.row);
      if (layout_.chroma == Chroma::mono) return;
      cosited ? pack_chroma() : add_change(chroma, static_cast<float>(row.site_share));
    }
    for (int c = 0; c < 2; ++c) {
      if (!cosited) scale_and_hold(result_[c], sites_, 1, plan_.lowest, plan_.highest);
      write(result_[c], sites_, chroma_start(c, chroma_row) + site(), site(), chroma_row);
    }
  }

 private:
  /// Room for the neighbour on either side, keeping the alignment.
  static constexpr std::size_t margin = 16;
  using ChromaRow = float[block_pixels + 2 * margin];
  using Chromas = ChromaRow[2];

  [[nodiscard]] std::size_t in_bytes() const { return plan_.conversion.in.sample_bytes(); }
  [[nodiscard]] std::size_t out_bytes() const { return plan_.conversion.out.sample_bytes(); }
  [[nodiscard]] float phase() const { return subsampled ? plan_.chroma_phase : 0; }
  /// Whether luma fills whole vectors of pairs, so that it can be read and written where it lies.
  [[nodiscard]] bool whole_pairs() const { return subsampled && count_ == 2 * padded_; }
  [[nodiscard]] std::size_t site() const { return subsampled ? x_ / 2 : x_; }
  [[nodiscard]] std::size_t chroma_start(int c, std::size_t row) const {
    return layout_.width * layout_.height +
           (c * layout_.chroma_height() + row) * layout_.chroma_width();
  }

  void read_chroma(int c, std::size_t row, ChromaRow& to) const {
    float* const first = to + margin;
    if (layout_.chroma == Chroma::mono) return std::fill(first, first + padded_, plan_.chroma_zero);
    const std::byte* const start = in_ + chroma_start(c, row) * in_bytes();
    reader_.read(start + site() * in_bytes(), sites_, first);
    const std::size_t later = chroma_start(c, row) + site() + 2 * sites_;
    bytes_at(in_, later * in_bytes(), sites_ * in_bytes()).fetch();
    bytes_at(out_, later * out_bytes(), sites_ * out_bytes()).fetch();
    if constexpr (subsampled) {
      const auto sample = [&](std::size_t i) {
        return static_cast<float>(in_bytes() == 1 ? reinterpret_cast<const std::uint8_t*>(start)[i]
                                                  : load_word(start, i));
      };
      first[-1] = sample(std::max<std::size_t>(site(), 1) - 1);
      first[padded_] = first[sites_] =
          sample(std::min(site() + sites_, layout_.chroma_width() - 1));
    }
  }

  /// Chroma at the height of a luma row.
  const Chromas& between(const RowSiting& row) {
    const auto share = static_cast<float>(row.other_share);
    for (int c = 0; c < 2; ++c) {
      read_chroma(c, row.other, between_[c]);
      for (std::size_t i = margin; i < margin + padded_; i += lanes) {
        store(lerp(load(own_[c] + i), load(between_[c] + i), all(share)), between_[c] + i);
      }
      for (const std::size_t i : {margin - 1, margin + padded_}) {
        between_[c][i] = own_[c][i] + share * (between_[c][i] - own_[c][i]);
      }
    }
    return between_;
  }

  /// Chroma, less its zero, at the even and the odd pixel of each site.
  static HWY_INLINE Pair interpolate(const float* at, float zero, float phase) {
    const V own = load(at);
    if constexpr (!subsampled) return {own - all(zero), own};
    const V centred = own - all(zero);
    return {phase == 0 ? centred : hn::MulAdd(load(at - 1) - own, all(phase / 2), centred),
            hn::MulAdd(load(at + 1) - own, all((1 - phase) / 2), centred)};
  }

  void unpack(const std::byte* luma, const Chromas& chroma) {
    const VideoPlan plan = plan_;
    const std::size_t padded = padded_;
    const bool in_place = whole_pairs();
    if (!in_place) {
      reader_.read(luma, count_, luma_);
      if (subsampled) std::fill(luma_ + count_, luma_ + 2 * padded, luma_[count_ - 1]);
    }
    for (std::size_t i = 0; i < padded; i += lanes) {
      const Pair cb = interpolate(chroma[0] + margin + i, plan.chroma_zero, plan.chroma_phase);
      const Pair cr = interpolate(chroma[1] + margin + i, plan.chroma_zero, plan.chroma_phase);
      if constexpr (subsampled) {
        Pair y{all(0.0F), all(0.0F)};  // GCC gives an implicit constructor no NEON
        if (!in_place) {
          hn::LoadInterleaved2(floats, luma_ + 2 * i, y.even, y.odd);
        } else if (plan.conversion.in.bits > 8) {
          y = PairCodec<std::uint16_t>::read(luma + 4 * i);
        } else {
          y = PairCodec<std::uint8_t>::read(luma + 2 * i);
        }
        store(to_rgb(plan, y.even, cb.even, cr.even), block_, i);
        store(to_rgb(plan, y.odd, cb.odd, cr.odd), block_, padded + i);
      } else {
        store(to_rgb(plan, load(luma_ + i), cb.even, cr.even), block_, i);
      }
    }
  }

  HWY_INLINE V code(const std::array<float, 4>& row, std::size_t i) const {
    return dot(row, load(block_.plane[0] + i), load(block_.plane[1] + i),
               load(block_.plane[2] + i));
  }

  void pack_luma(std::size_t sample, std::size_t y) {
    const VideoPlan plan = plan_;
    const std::size_t padded = padded_;
    const bool in_place = whole_pairs() && !plan.conversion.dither;
    std::byte* const out = out_ + sample * out_bytes();
    for (std::size_t i = 0; i < padded; i += lanes) {
      const V even = hold_code(code(plan.pack.rows[0], i), plan.lowest, plan.highest);
      if constexpr (subsampled) {
        const V odd = hold_code(code(plan.pack.rows[0], padded + i), plan.lowest, plan.highest);
        if (!in_place) {
          hn::StoreInterleaved2(even, odd, floats, luma_ + 2 * i);
        } else if (plan.conversion.out.bits > 8) {
          PairCodec<std::uint16_t>::write({even, odd}, out + 4 * i);
        } else {
          PairCodec<std::uint8_t>::write({even, odd}, out + 2 * i);
        }
      } else {
        store(even, luma_ + i);
      }
    }
    if (!in_place) write(luma_, count_, sample, x_, y);
  }

  void pack_chroma() {
    const VideoPlan plan = plan_;
    for (std::size_t i = 0, padded = padded_; i < padded; i += lanes) {
      store(hold_code(code(plan.pack.rows[1], i), plan.lowest, plan.highest), result_[0] + i);
      store(hold_code(code(plan.pack.rows[2], i), plan.lowest, plan.highest), result_[1] + i);
    }
  }

  void add_change(const Chromas& chroma, float site_share) {
    const VideoPlan plan = plan_;
    const std::size_t padded = padded_;
    const float across = phase();
    for (int c = 0; c < 2 && site_share != 0; ++c) {
      std::array<float, 4> row = plan.pack.rows[c + 1];
      row[3] = 0;
      for (std::size_t i = 0; i < padded; i += lanes) {
        const Pair before = interpolate(chroma[c] + margin + i, plan.chroma_zero, across);
        V change = hn::NegMulAdd(before.even, all(plan.carry), code(row, i));
        if (across != 0) {
          change = lerp(change, hn::NegMulAdd(before.odd, all(plan.carry), code(row, padded + i)),
                        all(across));
        }
        store(hn::MulAdd(change, all(site_share), load(result_[c] + i)), result_[c] + i);
      }
    }
  }

  /// The codes are within their limits already.
  void write(float* codes, std::size_t count, std::size_t sample, std::size_t x,
             std::size_t y) const {
    if (plan_.conversion.dither) add_dither(codes, count, x, y, plan_.highest);
    writer_.write(codes, count, out_ + sample * out_bytes());
  }

  Block block_;
  alignas(64) float luma_[block_pixels];
  alignas(64) Chromas own_;
  alignas(64) Chromas between_;
  alignas(64) float result_[2][block_pixels];
  const VideoPlan& plan_;
  const VideoLayout& layout_;
  const std::byte* in_;
  std::byte* out_;
  const SampleCodec& reader_;
  const SampleCodec& writer_;
  std::size_t x_ = 0;       ///< the block's first luma column
  std::size_t count_ = 0;   ///< its luma samples per row
  std::size_t sites_ = 0;   ///< its chroma samples per row
  std::size_t padded_ = 0;  ///< `sites_`, up to a whole vector
};

/// Most of a deep 4:2:2 row whose chroma lies on its even pixels, from memory to memory with no
/// rows of chroma between. The arithmetic is that of VideoBlock.
class CositedRow {
  using Stored = std::uint16_t;

 public:
  CositedRow(const VideoPlan& plan, const std::byte* in, std::byte* out, std::size_t row)
      : plan_(plan),
        in_(reinterpret_cast<const Stored*>(in)),
        out_(reinterpret_cast<Stored*>(out)) {
    const VideoLayout& layout = plan.conversion.layout;
    luma_ = row * layout.width;
    cb_ = layout.width * layout.height + row * layout.chroma_width();
    cr_ = cb_ + layout.height * layout.chroma_width();
  }

  /// Returns the columns that it did. The last chroma sample has no neighbour, so it is left.
  std::size_t transform(const Program& program) {
    const std::size_t sites = (plan_.conversion.layout.chroma_width() - 1) / lanes * lanes;
    for (std::size_t site = 0; site < sites; site += block_pixels / 2) {
      const std::size_t count = std::min(block_pixels / 2, sites - site);
      fetch(out_, site + block_pixels / 2);
      unpack(site, count);
      fetch(in_, site + block_pixels);
      run_steps(program, block_, 2 * count);
      pack(site, count);
    }
    return 2 * sites;
  }

 private:
  using Samples = Codec<Stored, false>;

  /// A block's worth of each plane.
  HWY_INLINE void fetch(const Stored* frame, std::size_t site) const {
    constexpr std::size_t bytes = block_pixels * sizeof(Stored);
    bytes_at(frame, (luma_ + 2 * site) * sizeof(Stored), bytes).fetch();
    bytes_at(frame, (cb_ + site) * sizeof(Stored), bytes / 2).fetch();
    bytes_at(frame, (cr_ + site) * sizeof(Stored), bytes / 2).fetch();
  }

  HWY_NOINLINE void unpack(std::size_t site, std::size_t count) {
    const VideoPlan plan = plan_;
    const Stored* const luma = in_ + luma_ + 2 * site;
    const Stored* const blues = in_ + cb_ + site;
    const Stored* const reds = in_ + cr_ + site;
    const auto chroma = [&](const Stored* at) HWY_ATTR {
      const V own = Samples::read(at);
      const V centred = own - all(plan.chroma_zero);
      return Pair{centred, hn::MulAdd(Samples::read(at + 1) - own, all(0.5F), centred)};
    };
    for (std::size_t i = 0; i < count; i += lanes) {
      const Pair cb = chroma(blues + i);
      const Pair cr = chroma(reds + i);
      const Pair y = PairCodec<Stored>::read(reinterpret_cast<const std::byte*>(luma + 2 * i));
      store(to_rgb(plan, y.even, cb.even, cr.even), block_, i);
      store(to_rgb(plan, y.odd, cb.odd, cr.odd), block_, count + i);
    }
  }

  HWY_NOINLINE void pack(std::size_t site, std::size_t count) {
    const VideoPlan plan = plan_;
    Stored* const luma = out_ + luma_ + 2 * site;
    Stored* const blues = out_ + cb_ + site;
    Stored* const reds = out_ + cr_ + site;
    const auto code = [&](int which, const Trio& rgb) HWY_ATTR {
      return hold_code(dot(plan.pack.rows[which], rgb.r, rgb.g, rgb.b), plan.lowest, plan.highest);
    };
    for (std::size_t i = 0; i < count; i += lanes) {
      const Trio even = load(block_, i);
      PairCodec<Stored>::write({code(0, even), code(0, load(block_, count + i))},
                               reinterpret_cast<std::byte*>(luma + 2 * i));
      Samples::write(code(1, even), blues + i);
      Samples::write(code(2, even), reds + i);
    }
  }

  Block block_;
  const VideoPlan& plan_;
  const Stored* in_;
  Stored* out_;
  std::size_t luma_ = 0;  ///< where the row starts in each plane, in samples
  std::size_t cb_ = 0;
  std::size_t cr_ = 0;
};

template <bool subsampled>
void transform_row_group(const Program& program, const VideoPlan& plan, const std::byte* in,
                         std::byte* out, std::size_t index) {
  const VideoLayout& layout = plan.conversion.layout;
  const RowGroup group = row_group(layout, index);
  const VideoConversion& conversion = plan.conversion;
  std::size_t x = 0;
  if (layout.chroma == Chroma::c422 && plan.chroma_phase == 0 && !conversion.dither &&
      conversion.in.bits > 8 && conversion.out.bits > 8) {
    x = CositedRow(plan, in, out, index).transform(program);
  }
  VideoBlock<subsampled> block(plan, in, out);
  for (; x < layout.width; x += block_pixels) block.transform(program, index, group, x);
}

void transform_video(const Program& program, const VideoPlan& plan, const std::byte* in,
                     std::byte* out, std::size_t group) noexcept {
  const Chroma chroma = plan.conversion.layout.chroma;
  (chroma == Chroma::c420 || chroma == Chroma::c422
       ? transform_row_group<true>
       : transform_row_group<false>)(program, plan, in, out, group);
}
