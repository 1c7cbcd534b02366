// Runs one kernel over some rows and does nothing else, for it to be counted or timed from outside.
// The steps are written out, so that few sources need cross-compiling.
#include <cstdlib>
#include <string_view>
#include <vector>

#include "core/cpu/kernels.hpp"

int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape)
  using namespace eotf;
  if (count != 3) return 2;
  const std::string_view work = arguments[1];
  const long rows = std::strtol(arguments[2], nullptr, 10);

  const Scaling lifted{.scale = 0.944, .offset = 0.056};
  const Matrix to_p3{{{{0.822, 0.178, 0}, {0.033, 0.967, 0}, {0.017, 0.072, 0.911}}}};
  const Power encode{{.scale = 1.001, .offset = -0.001, .snap = true}, 1 / 2.2, 1 / 2.2};
  const Grid cube{.size = 5, .values = std::make_shared<std::vector<float>>(3 * 125, 0.5F)};
  const cpu::Program program =
      cpu::compile(work == "bt1886" ? Steps{Power{lifted, 2.4, 2.4}}
                   : work == "crt"  ? Steps{Power{{.scale = 2.2, .offset = 0.2}, 3, 2.6}}
                   : work == "p3"   ? Steps{Power{lifted, 2.4, 2.4}, to_p3, encode}
                                    : Steps{Lookup3d{cube}});

  constexpr std::size_t width = 1536;
  const PixelFormat format{Sample::f32, work == "cube" ? Alpha::straight : Alpha::none};
  const std::vector<float> in(4 * width, 0.4F);
  std::vector<float> out(in.size());
  const cpu::Kernels kernels = cpu::supported_kernels().front();
  for (long row = 0; row < rows; ++row) {
    kernels.pixels(program, {reinterpret_cast<const std::byte*>(in.data()),
                             reinterpret_cast<std::byte*>(out.data()), width, format, format});
  }
  return 0;
}
