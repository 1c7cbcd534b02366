// The CPU kernels' short cuts, against their general ways and the reference.
#include <random>
#include <set>

#include "core/cpu/kernels.hpp"
#include "eotf/core/lut.hpp"
#include "process/engines.hpp"

namespace eotf::test {
namespace {

/// From `least` to 1, with no two nodes alike.
Grid bent_cube(int size, double least) {
  auto values = std::make_shared<std::vector<float>>(3 * size * size * size);
  std::mt19937 random(11);
  for (float& value : *values) value = static_cast<float>(random() % 1000) / 1000;
  return {.size = size, .min = {least, least, least}, .values = values};
}

TEST_CASE("a power keeps its relative error in every octave, in the tables of eight and beyond") {
  for (const double p : {0.2, 1 / 2.4, 1.0, 2.4, 5.0}) {
    std::vector<Rgb> inputs;
    for (int step = -700; step <= 700; ++step) {
      const double x = static_cast<float>(std::exp2(step / 7.3));
      if (std::abs(std::log10(x)) * std::max(p, 1.0) < 19) inputs.push_back({x, 0.5, 1});
    }
    for (const Engine& engine : cpu_engines()) {
      INFO(engine.name, ": ", p);
      std::vector<double> ratios;
      for (const Rgb& result : evaluate(*engine.make({Power{.low = p, .high = p}}), inputs)) {
        ratios.push_back(result[0] / std::pow(inputs[ratios.size()][0], p));
      }
      CHECK(worst_difference(ratios, std::vector(ratios.size(), 1.0)) <= engine.relative_error);
    }
  }
}

TEST_CASE("a pixel's result depends on neither its neighbours nor its layout") {
  constexpr std::size_t count = 803;
  std::mt19937 random(5);
  std::vector<float> rgb(3 * count);
  for (float& x : rgb) x = static_cast<float>(random() % 4096) / 3500 - 0.05F;
  const Transform to_p3 = transform("bt1886:black=0.1", "gamma2.2:primaries=p3");
  const std::vector<Steps> programs{to_p3.steps(),
                                    bake_3d(to_p3, {.size = 5}).steps(),
                                    transform("crt:primaries=p3", "bt1886:negative=mirror").steps(),
                                    transform("linear", "bt1886").steps(),
                                    transform("crt:black=0.1").steps(),
                                    transform("bt1886:black=0.1").steps(),
                                    {Lookup3d{bent_cube(4, -0.25)}}};
  for (const Steps& steps : programs) {
    for (const Engine& engine : cpu_engines()) {
      INFO(engine.name, ", program ", &steps - programs.data());
      const auto processor = engine.make(steps);
      std::vector<float> plain = rgb;
      processor->apply(plain);
      for (const float odd : {0.5F, 3000.0F, 1e-20F, NAN, -NAN, -INFINITY}) {
        for (const Alpha alpha : {Alpha::none, Alpha::straight}) {
          // Every other pixel is the odd one, and so is every alpha.
          const PixelFormat format{Sample::f32, alpha};
          std::vector<float> mixed(2 * count * format.channels(), odd);
          const auto pixel = [&](std::size_t i) { return &mixed[2 * i * format.channels()]; };
          for (std::size_t i = 0; i < count; ++i) std::copy_n(&rgb[3 * i], 3, pixel(i));
          processor->apply({mixed.data(), 2 * count, 1, format});
          std::vector<float> kept;
          for (std::size_t i = 0; i < count; ++i) kept.insert(kept.end(), pixel(i), pixel(i) + 3);
          CHECK(kept == plain);
          if (alpha == Alpha::straight && !std::isnan(odd)) CHECK(mixed.back() == odd);
        }
      }
    }
  }
}

TEST_CASE("a cube gives its last nodes exactly, and holds what lies beyond them") {
  const Grid grid = bent_cube(3, 0);
  std::vector<Rgb> inputs;
  std::vector<double> expected;
  for (int i = 0; i < 4 * 4 * 4; ++i) {
    const std::array<int, 3> at{i % 4, i / 4 % 4, i / 16};
    inputs.push_back({at[0] / 2.0, at[1] / 2.0, at[2] / 2.0});
    const int node = std::min(at[0], 2) + 3 * std::min(at[1], 2) + 9 * std::min(at[2], 2);
    for (int c = 0; c < 3; ++c) expected.push_back((*grid.values)[3 * node + c]);
  }
  for (const Interpolation way : {Interpolation::tetrahedral, Interpolation::trilinear}) {
    for (const Engine& engine : cpu_engines()) {
      INFO(engine.name);
      std::vector<double> results;
      for (const Rgb& result : evaluate(*engine.make({Lookup3d{grid, way}}), inputs)) {
        results.insert(results.end(), result.begin(), result.end());
      }
      CHECK(results == expected);
    }
  }
}

TEST_CASE(
    "a cube's pixels are the same when they are written past the cache, wherever they start") {
  constexpr std::size_t count = 301;
  const cpu::Program program = cpu::compile({Lookup3d{bent_cube(5, 0)}});
  const PixelFormat rgba{Sample::f32, Alpha::straight};
  std::mt19937 random(13);
  std::vector<float> in(4 * count);
  for (float& x : in) x = static_cast<float>(random() % 4096) / 3500 - 0.05F;
  for (const cpu::Kernels& kernels : cpu::supported_kernels()) {
    for (const std::size_t pixels : {std::size_t{2}, std::size_t{34}, count}) {
      for (std::size_t start = 0; start < 16; ++start) {
        const auto written = [&](bool past_cache) {
          std::vector<float> out(in.size() + 32, -1);
          kernels.pixels(program, {.in = reinterpret_cast<const std::byte*>(in.data()),
                                   .out = reinterpret_cast<std::byte*>(&out[start]),
                                   .count = pixels,
                                   .in_format = rgba,
                                   .out_format = rgba,
                                   .past_cache = past_cache});
          return out;
        };
        INFO(std::string(kernels.name), ": ", pixels, " pixels from ", start);
        CHECK(written(true) == written(false));
      }
    }
  }
}

TEST_CASE("each quicker form of a power keeps the error that it was measured to have") {
  constexpr float most = 200;
  std::vector<float> in(3 * 4000);
  for (std::size_t i = 0; i < in.size(); ++i)
    in[i] = most * std::exp2(static_cast<float>(i) / -400);
  std::set<cpu::PowerForm> met;
  for (const double p : {1 / 2.8, 1 / 2.6, 1 / 2.4, 1 / 2.2, 1.0, 1.8, 2.0, 2.2, 2.4, 2.6, 3.0}) {
    for (const auto& [bound, top] : {std::pair{double{most}, 1023}, {most, 0}, {HUGE_VAL, 1023}}) {
      const cpu::Program program = cpu::compile_for_codes({Power{{}, p, p}}, bound, top);
      const cpu::PowerTables& tables = std::get<cpu::PowerOp>(program[0]).low;
      met.insert(tables.form);
      CHECK(2.2 * 1023 * tables.error <= 0.05);
      for (const cpu::Kernels& kernels : cpu::supported_kernels()) {
        std::vector<float> out(in.size());
        kernels.pixels(program, {.in = reinterpret_cast<const std::byte*>(in.data()),
                                 .out = reinterpret_cast<std::byte*>(out.data()),
                                 .count = in.size() / 3});
        std::vector<double> ratios(in.size());
        for (std::size_t i = 0; i < in.size(); ++i) {
          const double exact = std::pow(double{in[i]}, p);
          ratios[i] = exact < 1e-20 ? 1 : out[i] / exact;
        }
        INFO(std::string(kernels.name), ": ", p, " for ", top, " codes, up to ", bound);
        CHECK(worst_difference(ratios, std::vector(in.size(), 1.0)) <= tables.error);
      }
    }
  }
  CHECK(met.size() == 4);
}

TEST_CASE("a first power gives up precision only if nothing is subtracted from its light") {
  const auto is_rough = [](const char* from, const char* to) {
    const cpu::Program program = cpu::compile_for_codes(transform(from, to).steps(), 3, 1023);
    return cpu::is_quartic(std::get<cpu::PowerOp>(program.front()).low.form);
  };
  CHECK(is_rough("bt1886", "gamma2.2:primaries=p3"));
  CHECK(!is_rough("bt1886:primaries=p3", "gamma2.2"));
  CHECK(!is_rough("bt1886:black=0.1", "gamma2.2:black=0.1"));
}

/// Of 10-bit `codes`, converted to so many bits by each of the CPU's targets.
void check_within_055(const Steps& steps, const VideoLayout& layout, const std::vector<int>& codes,
                      int bits) {
  // Legal codes of 16 bits are the same ones with more fraction.
  std::vector<double> exact;
  for (const int code : convert_codes(*reference(steps), {layout, {}, {16}}, codes)) {
    const int unit = 1 << (bits - 8);
    exact.push_back(std::clamp<double>(std::ldexp(code, bits - 16), unit, 255 * unit - 1));
  }
  for (const Engine& engine : cpu_engines()) {
    INFO(engine.name, ", ", bits, " bits");
    CHECK(worst_difference(convert_codes(*engine.make(steps), {layout, {}, {bits}}, codes),
                           exact) <= 0.55);
  }
}

TEST_CASE("with the curves fitted to the depth, colours stay within 0.55 of a code") {
  const VideoLayout layout{1100, 6};
  std::mt19937 random(7);
  std::vector<int> codes(layout.samples());
  for (int& code : codes) code = static_cast<int>(random() % 1024);
  for (const char* source : {"bt1886:black=0.1", "bt1886", "gamma2.2"}) {
    for (const char* target : {"gamma2.2:primaries=p3", "bt1886:primaries=bt2020:black=1",
                               "gamma2.6:black=0", "gamma2"}) {
      const Transform subject = transform(source, target);
      INFO(label(subject));
      for (const int bits : {8, 10, 12}) check_within_055(subject.steps(), layout, codes, bits);
    }
  }
}

TEST_CASE("a channel just above the flare is not taken for black") {
  // Each of these has one within 2e-6 of it.
  check_within_055(transform("bt1886:black=0.1", "gamma2.2:primaries=p3").steps(),
                   {3, 1, Chroma::c444}, {40, 125, 125, 830, 367, 876, 212, 481, 574}, 12);
}

TEST_CASE("video's black lands on its code, whatever the flare that is taken off") {
  for (const char* source : {"bt1886", "bt1886:primaries=bt2020", "crt", "gamma2.2"}) {
    for (const char* target : {"gamma2.2", "gamma2.6:primaries=p3"}) {
      for (int step = 0; step < 24; ++step) {
        const std::string black = ":black=" + std::to_string(0.002 * std::pow(1.4, step));
        const Transform subject = transform(source + black, target + black);
        for (const Engine& engine : cpu_engines()) {
          const auto processor = engine.make(subject.steps());
          for (const int bits : {8, 10, 12}) {
            INFO(engine.name, ", ", bits, " bits: ", label(subject));
            const int unit = 1 << (bits - 8);
            CHECK(convert_codes(*processor, {{1, 1, Chroma::c444}, {}, {bits}}, {64, 512, 512}) ==
                  std::vector{16 * unit, 128 * unit, 128 * unit});
          }
        }
      }
    }
  }
}

TEST_CASE("samples with more bits than they should have stay within the power's tables") {
  check_within_055(transform("bt1886", "gamma2.2:primaries=p3").steps(), {3, 1, Chroma::c444},
                   {65535, 4000, 64, 512, 512, 65535, 512, 512, 512}, 10);
}

}  // namespace
}  // namespace eotf::test
