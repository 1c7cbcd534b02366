// Part of kernels.cpp: interleaved pixels through the steps.

struct PixelScratch {
  Block block;
  alignas(64) float alpha[block_pixels];
  alignas(64) float weight[block_pixels];  ///< what colour was divided by; 0 if all four were 0
  alignas(64) float interleaved[4 * block_pixels];
};

/// The float nearest to code/top, which multiplying by a float's 1/top does not always give.
HWY_INLINE V share_of(V code, float top) {
  if constexpr (HWY_NATIVE_FMA == 0) return code / all(top);
  const float inverse = 1 / top;
  return hn::MulAdd(code, all(inverse), code * all(single(1.0 / top - inverse)));
}

template <bool has_alpha, bool integer>
void split_channels(const float* from, std::size_t count, float top, float limit,
                    PixelScratch& to) {
  for (std::size_t i = 0; i < count; i += lanes) {
    V r, g, b, a;
    if constexpr (has_alpha) {
      hn::LoadInterleaved4(floats, from + 4 * i, r, g, b, a);
      store(integer ? share_of(a, top) : a, to.alpha + i);
    } else {
      hn::LoadInterleaved3(floats, from + 3 * i, r, g, b);
    }
    store(integer ? Trio{share_of(r, top), share_of(g, top), share_of(b, top)}
                  : sanitise({r, g, b}, limit),
          to.block, i);
  }
}

/// Integer RGBA is one or two words a pixel, so shifts part its channels, and no shuffle is needed.
template <int bits>
struct WordCodec {
  static constexpr int top = (1 << bits) - 1;
  static constexpr std::size_t words = bits / 8;

  static void read(const std::byte* in, std::size_t count, PixelScratch& to) {
    const auto* const from = reinterpret_cast<const std::int32_t*>(in);
    const auto share = [](I word) HWY_ATTR {
      return share_of(hn::ConvertTo(floats, word & all(top)), top);
    };
    for (std::size_t i = 0; i < count; i += lanes) {
      I rg = hn::LoadU(ints, from + words * i);
      I ba = hn::ShiftRight<16>(rg);
      if constexpr (words == 2) hn::LoadInterleaved2(ints, from + words * i, rg, ba);
      store({share(rg), share(hn::ShiftRight<bits>(rg)), share(ba)}, to.block, i);
      store(share(hn::ShiftRight<bits>(ba)), to.alpha + i);
    }
  }

  static void write(const PixelScratch& from, std::size_t count, std::byte* out) {
    auto* const to = reinterpret_cast<std::int32_t*>(out);
    const auto pair = [](const float* low, const float* high) HWY_ATTR {
      const auto code = [](const float* at)
                            HWY_ATTR { return rounded(hold(load(at) * all(float{top}), 0, top)); };
      return hn::ShiftLeft<bits>(code(high)) | code(low);
    };
    for (std::size_t i = 0; i < count; i += lanes) {
      const I rg = pair(from.block.plane[0] + i, from.block.plane[1] + i);
      const I ba = pair(from.block.plane[2] + i, from.alpha + i);
      if constexpr (words == 2) {
        hn::StoreInterleaved2(rg, ba, ints, to + words * i);
      } else {
        hn::StoreU(rg | hn::ShiftLeft<16>(ba), ints, to + i);
      }
    }
  }
};

template <bool has_alpha>
void join_channels(const PixelScratch& from, std::size_t count, float* to) {
  for (std::size_t i = 0; i < count; i += lanes) {
    const V r = load(from.block.plane[0] + i);
    const V g = load(from.block.plane[1] + i);
    const V b = load(from.block.plane[2] + i);
    if constexpr (has_alpha) {
      hn::StoreInterleaved4(r, g, b, load(from.alpha + i), floats, to + 4 * i);
    } else {
      hn::StoreInterleaved3(r, g, b, floats, to + 3 * i);
    }
  }
}

/// Colour with alpha 0 is light that hides nothing, so it stays undivided.
void divide_by_alpha(PixelScratch& scratch, std::size_t count, float limit) {
  const V least = all(std::numeric_limits<float>::min());
  auto& [reds, greens, blues] = scratch.block.plane;
  for (std::size_t i = 0; i < count; i += lanes) {
    const V alpha = sanitise(load(scratch.alpha + i), largest_half);
    const V red = load(reds + i);
    const V green = load(greens + i);
    const V blue = load(blues + i);
    const V divisor = hn::IfThenElse(hn::Abs(alpha) < least, all(1.0F), alpha);
    const V largest =
        hn::Max(hn::Max(hn::Abs(red), hn::Abs(green)), hn::Max(hn::Abs(blue), hn::Abs(alpha)));
    store(hn::IfThenZeroElse(largest < least, divisor), scratch.weight + i);
    store(clamp(red / divisor, all(-limit), all(limit)), reds + i);
    store(clamp(green / divisor, all(-limit), all(limit)), greens + i);
    store(clamp(blue / divisor, all(-limit), all(limit)), blues + i);
  }
}

void multiply_by_alpha(PixelScratch& scratch, std::size_t count) {
  const float largest = std::numeric_limits<float>::max();
  for (float* plane : scratch.block.plane) {
    for (std::size_t i = 0; i < count; i += lanes) {
      const V weight = load(scratch.weight + i);
      const V product = clamp(load(plane + i) * weight, all(-largest), all(largest));
      store(hn::IfThenZeroElse(weight == all(0.0F), product), plane + i);
    }
  }
}

void unpack_pixels(const std::byte* in, std::size_t count, PixelFormat format, float limit,
                   PixelScratch& scratch) {
  const SampleCodec& codec = codec_of(format.sample);
  const std::size_t padded = whole_vectors(count);
  if (codec.top != 1 && format.alpha != Alpha::none && count == padded) {
    return (format.sample == Sample::u8 ? WordCodec<8>::read : WordCodec<16>::read)(in, count,
                                                                                    scratch);
  }
  const auto* from = reinterpret_cast<const float*>(in);
  if (format.sample != Sample::f32 || count != padded) {
    codec.read(in, count * format.channels(), scratch.interleaved);
    std::fill(scratch.interleaved + count * format.channels(),
              scratch.interleaved + padded * format.channels(), 0.0F);
    from = scratch.interleaved;
  }
  const bool integer = codec.top != 1;
  (format.alpha == Alpha::none
       ? integer ? split_channels<false, true> : split_channels<false, false>
   : integer ? split_channels<true, true>
             : split_channels<true, false>)(from, padded, codec.top, limit, scratch);
}

void pack_pixels(PixelScratch& scratch, const PixelRun& run, std::size_t first, std::size_t count) {
  const PixelFormat format = run.out_format;
  const SampleCodec& codec = codec_of(format.sample);
  const std::size_t padded = whole_vectors(count);
  const bool has_alpha = format.alpha != Alpha::none;
  std::byte* const out = run.out + first * format.pixel_bytes();
  if (codec.top != 1 && has_alpha && count == padded && !run.dither) {
    return (format.sample == Sample::u8 ? WordCodec<8>::write : WordCodec<16>::write)(scratch,
                                                                                      count, out);
  }
  if (codec.top != 1) {
    for (float* plane : scratch.block.plane) {
      scale_and_hold(plane, padded, codec.top, 0, codec.top);
      if (run.dither) add_dither(plane, padded, run.x + first, run.y, codec.top);
    }
    if (has_alpha) scale_and_hold(scratch.alpha, padded, codec.top, 0, codec.top);
  }
  const bool direct = format.sample == Sample::f32 && count == padded;
  (has_alpha ? join_channels<true> : join_channels<false>)(scratch, padded,
                                                           direct ? reinterpret_cast<float*>(out)
                                                                  : scratch.interleaved);
  if (!direct) codec.write(scratch.interleaved, count * format.channels(), out);
}

/// The pixels of `run` from `start` up to `end`, a block at a time.
void transform_blocks(const Program& program, const PixelRun& run, std::size_t start,
                      std::size_t end) {
  const std::size_t in_bytes = run.in_format.pixel_bytes();
  const std::size_t out_bytes = run.out_format.pixel_bytes();
  // With no step between them, dividing and multiplying would only add rounding.
  const bool premultiplied = run.in_format.alpha == Alpha::premultiplied && !program.empty();
  std::optional<PowerMatrixPower> unparted;
  if (run.in_format == PixelFormat{} && run.out_format == PixelFormat{} &&
      run.count >= block_pixels && PowerMatrixPower::suits(program)) {
    unparted.emplace(program);
  }
  PixelScratch scratch;
  for (std::size_t first = start; first < end; first += block_pixels) {
    const std::size_t count = std::min(block_pixels, end - first);
    const std::size_t padded = whole_vectors(count);
    const Prefetch ahead{bytes_at(run.in, (first + count) * in_bytes, count * in_bytes),
                         bytes_at(run.out, (first + count) * out_bytes, count * out_bytes)};
    if (unparted && count == block_pixels &&
        unparted->transform(reinterpret_cast<const float*>(run.in) + 3 * first,
                            reinterpret_cast<float*>(run.out) + 3 * first, run.limit, ahead)) {
      continue;
    }
    unpack_pixels(run.in + first * in_bytes, count, run.in_format, run.limit, scratch);
    if (premultiplied) divide_by_alpha(scratch, padded, run.limit);
    run_program(program, scratch.block, padded, ahead);
    if (premultiplied) multiply_by_alpha(scratch, padded);
    pack_pixels(scratch, run, first, count);
  }
}

void transform_through_cube(const Program& program, const PixelRun& run) {
  constexpr std::size_t pixel = 4 * sizeof(float);
  const auto address = reinterpret_cast<std::uintptr_t>(run.out);
  const bool past_cache = run.past_cache && address % pixel == 0;
  const std::size_t start = -address % 64 / pixel;
  if (run.count < start + CubeOnRgba::lead) return transform_blocks(program, run, 0, run.count);
  const std::size_t count = (run.count - start - CubeOnRgba::lead) / lanes * lanes;
  transform_blocks(program, run, 0, start);
  (past_cache ? CubeOnRgba::transform<true>
              : CubeOnRgba::transform<false>)(*std::get_if<LookupOp>(program.data()),
                                              reinterpret_cast<const float*>(run.in) + 4 * start,
                                              reinterpret_cast<float*>(run.out) + 4 * start, count);
  transform_blocks(program, run, start + count, run.count);
}

void transform_pixels(const Program& program, const PixelRun& run) noexcept {
  const PowerOp* const power = program.size() == 1 ? std::get_if<PowerOp>(program.data()) : nullptr;
  const bool has_alpha = run.in_format.alpha == Alpha::straight && lanes >= 4;
  const PixelFormat streamed{Sample::f32, has_alpha ? Alpha::straight : Alpha::none};
  if (run.in_format == streamed && run.out_format == streamed) {
    if (has_alpha && CubeOnRgba::suits(program)) return transform_through_cube(program, run);
    if (power != nullptr && power->low.form == PowerForm::any) {
      return with_power_curve(
          *power,
          Streamed{reinterpret_cast<const float*>(run.in), reinterpret_cast<float*>(run.out),
                   streamed.channels() * run.count, run.limit, has_alpha});
    }
  }
  transform_blocks(program, run, 0, run.count);
}
