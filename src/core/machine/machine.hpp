// All that the core asks of a machine. Each library links its own answers: core/alone for
// eotf::core, and jobs/machine for eotf::eotf.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "eotf/display.hpp"
#include "eotf/steps.hpp"
#include "eotf/threads.hpp"

namespace eotf {

class Processor;
struct ProcessorOptions;

namespace machine {

/// Up to `count` threads, or one per core for 0. They end with the last copy of the result.
LentThreads start_threads(int count);

/// Starts `work`, and gives a function that waits for it and throws what it threw. Destroying that
/// function waits too.
using Start = std::function<std::function<void()>(std::function<void()> work)>;
/// A Start whose works may run at once.
Start in_background();
/// A Start whose works run one at a time, so that together they keep to a limit on threads.
Start one_at_a_time();

/// A hint that this memory is large and will be read from end to end.
void prefer_huge_pages(std::span<std::byte> memory);

/// The value of EOTF_CPU_TARGET; empty without it, or without an environment.
std::string_view cpu_target_cap();

using MakeProcessor = std::function<std::unique_ptr<Processor>()>;
/// The GPU that `options` ask for by name, or that would pay. Otherwise what `on_cpu` makes.
std::unique_ptr<Processor> gpu_or_cpu(const Steps& steps, const ProcessorOptions& options,
                                      const MakeProcessor& on_cpu);

/// A display string, or where there are files, a display file's path.
Display find_display(std::string_view text);

}  // namespace machine
}  // namespace eotf
