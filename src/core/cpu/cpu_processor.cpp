#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "core/base/text.hpp"
#include "core/cpu/byte_tables.hpp"
#include "core/cpu/kernels.hpp"
#include "core/machine/machine.hpp"
#include "core/machine/thread_pool.hpp"
#include "core/pixels/threaded_queue.hpp"
#include "core/pixels/video_maths.hpp"
#include "eotf/cpu.hpp"
#include "eotf/words.hpp"

namespace eotf {
namespace {

/// About 0.2 ms of work: enough to pay for handing out, small enough to share evenly.
constexpr std::size_t task_pixels = std::size_t{1} << 16;

/// A larger picture and its source do not both fit in the last cache of most processors.
constexpr std::size_t cached_bytes = std::size_t{1} << 24;

/// Those that this processor runs, and whose vectors are no wider than EOTF_CPU_TARGET's.
std::vector<cpu::Kernels> allowed_kernels() {
  std::vector<cpu::Kernels> all = cpu::supported_kernels();
  const std::string_view cap = trim(machine::cpu_target_cap());
  if (cap.empty()) return all;
  constexpr std::array<std::string_view, 5> names{"avx512", "avx2", "sse4", "neon", "scalar"};
  constexpr std::array<std::size_t, 5> lanes{16, 8, 4, 4, 1};
  const std::size_t most = lanes[choose(cap, names, "EOTF_CPU_TARGET")];
  // A build may have nothing narrower than its baseline, which comes last.
  while (all.size() > 1 && all.front().lanes > most) all.erase(all.begin());
  return all;
}

cpu::Kernels pick_kernels(const std::string& target) {
  const std::vector<cpu::Kernels> all = allowed_kernels();
  if (target.empty()) return all.front();
  std::vector<std::string_view> names(all.size());
  std::transform(all.begin(), all.end(), names.begin(), [](const auto& set) { return set.name; });
  return all[choose(target, names, "vector target")];
}

struct VideoWork {
  cpu::VideoPlan plan;
  cpu::Program program;
};

VideoWork work_of(const VideoConversion& conversion, Steps steps) {
  const VideoMaths maths = video_maths(conversion);
  steps.insert(steps.begin(), maths.unpack);
  // A sample may have more bits than it should. Dither leaves whole codes alone, and tells them by
  // their precision.
  cpu::Program program =
      cpu::compile_for_codes(steps, conversion.in.bits > 8 ? 65535 : 255,
                             conversion.dither ? 0 : (1 << conversion.out.bits) - 1);
  const auto unpack = std::get<cpu::MatrixOp>(program.front());
  program.erase(program.begin());
  using cpu::single;
  return {{conversion, unpack, cpu::compile(maths.pack), single(maths.in_zero[0]),
           single(maths.in_zero[1]), single(maths.carry), single(maths.lowest),
           single(maths.highest), single(maths.chroma_phase)},
          std::move(program)};
}

}  // namespace

std::vector<std::string> cpu_targets() {
  std::vector<std::string> names;
  for (const cpu::Kernels& kernels : allowed_kernels()) names.emplace_back(kernels.name);
  return names;
}

struct CpuProcessor::State {
  State(Steps given, const CpuOptions& options)
      : steps(std::move(given)),
        program(cpu::compile(steps)),
        limit(input_limit(steps)),
        separable(!mixes_channels(steps)),
        kernels(pick_kernels(options.target)),
        pool(threads_of(options)) {}

  Steps steps;
  cpu::Program program;
  float limit;
  bool separable;
  cpu::Kernels kernels;
  ThreadPool pool;
};

CpuProcessor::CpuProcessor(const Steps& steps, const CpuOptions& options)
    : state_(std::make_unique<State>(steps, options)) {}

CpuProcessor::~CpuProcessor() = default;

std::string CpuProcessor::name() const { return fmt::format("cpu ({})", state_->kernels.name); }

void CpuProcessor::run(const ConstPixels& in, const Pixels& out, bool dither) {
  std::optional<cpu::ByteTables> tables;
  if (state_->separable && cpu::ByteTables::suit(in.format, dither)) {
    tables.emplace(state_->kernels, state_->program, out.format);
  }
  const std::size_t total = in.width * in.height;
  // Rows that touch are one row to all but the dither.
  const auto rows_touch = [](const ConstPixels& view) {
    return view.row_bytes() == view.width * view.format.pixel_bytes();
  };
  const std::size_t width = !dither && rows_touch(in) && rows_touch(out) ? total : in.width;
  const bool past_cache = in.data != out.data && total * out.format.pixel_bytes() > cached_bytes;
  state_->pool.run((total + task_pixels - 1) / task_pixels, [&](std::size_t task) {
    const std::size_t end = std::min(total, (task + 1) * task_pixels);
    for (std::size_t at = task * task_pixels; at < end;) {
      const std::size_t x = at % width;
      const std::size_t y = at / width;
      const cpu::PixelRun part{
          static_cast<const std::byte*>(in.data) + y * in.row_bytes() + x * in.format.pixel_bytes(),
          static_cast<std::byte*>(out.data) + y * out.row_bytes() + x * out.format.pixel_bytes(),
          std::min(width - x, end - at),
          in.format,
          out.format,
          dither,
          x,
          y,
          state_->limit,
          past_cache};
      tables ? tables->apply(part) : state_->kernels.pixels(state_->program, part);
      at += part.count;
    }
  });
}

std::unique_ptr<FrameQueue> CpuProcessor::make_queue(const VideoConversion& conversion) {
  const std::size_t groups = row_groups(conversion.layout);
  const std::size_t per_task = std::max<std::size_t>(task_pixels / conversion.layout.width, 1);
  const std::size_t tasks = (groups + per_task - 1) / per_task;
  auto convert = [&state = *state_, work = work_of(conversion, state_->steps), groups, per_task,
                  tasks](const std::byte* in, std::byte* out) {
    state.pool.run(tasks, [&](std::size_t task) {
      for (std::size_t i = task * per_task; i < std::min(groups, (task + 1) * per_task); ++i) {
        state.kernels.video(work.program, work.plan, in, out, i);
      }
    });
  };
  // Then no thread is idle between two frames.
  return make_threaded_queue(conversion, std::move(convert), state_->pool.shares_runs_of(tasks));
}

}  // namespace eotf
