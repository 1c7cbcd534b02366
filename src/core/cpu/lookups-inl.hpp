// Part of kernels.cpp: the steps that are a table for each channel.

void apply_table(const TableOp& op, Block& block, std::size_t count) {
  for (int c = 0; c < 3; ++c) {
    const TableOp::Channel& channel = op.channels[c];
    const float* const x = channel.x.data();
    for (float *at = block.plane[c], *end = at + count; at < end; at += lanes) {
      V u = argument(op.input, load(at));
      u = hn::IfThenElse(u > all(channel.least), u, all(x[0]));
      I segment = all(0);
      for (auto step = static_cast<int>(channel.x.size() / 2); step > 0; step /= 2) {
        const I further = segment + all(step);
        const Mask reached = gather(x, further) <= hn::Min(u, all(0x1p127F));
        segment = hn::IfThenElse(hn::RebindMask(ints, reached), further, segment);
      }
      store(hn::MulAdd(u - gather(x, segment), gather(channel.slope.data(), segment),
                       gather(channel.y.data(), segment)),
            at);
    }
  }
}

struct Cell {
  V index;  ///< a whole number
  V fraction;
};

/// `nodes` counts from the first. The index is within the table for any value; NaN is taken as 0.
HWY_INLINE Cell locate(V nodes, int size) {
  const V position = hold(nodes, 0, static_cast<float>(size - 1));
  const V index = hn::Floor(position);
  return {index, position - index};
}

void apply_linear(const LookupOp& op, const EachPixel& pixels) {
  for (std::size_t i = 0; i < pixels.count; i += lanes) {
    for (int c = 0; c < 3; ++c) {
      const float* const values = op.values.data() + c;
      const V x = load(pixels.block.plane[c] + i) - all(op.min[c]);
      const Cell cell = locate(x * all(op.nodes_per_unit[c]), op.size);
      const I node = nearest(cell.index * all(3.0F));
      store(hn::MulAdd(gather(values + 3, node), cell.fraction,
                       gather(values, node) * (all(1.0F) - cell.fraction)),
            pixels.block.plane[c] + i);
    }
    pixels.prefetch.step();
  }
}
