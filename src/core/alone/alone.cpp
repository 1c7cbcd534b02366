// With no machine, all work is done at once, on the caller's thread and CPU.
#include "core/machine/machine.hpp"
#include "eotf/error.hpp"
#include "eotf/processor.hpp"

namespace eotf::machine {

LentThreads start_threads(int /*count*/) { return {}; }

Start in_background() {
  return [](const std::function<void()>& work) -> std::function<void()> {
    work();
    return [] {};
  };
}

Start one_at_a_time() { return in_background(); }

void prefer_huge_pages(std::span<std::byte> /*memory*/) {}

std::string_view cpu_target_cap() { return {}; }

std::unique_ptr<Processor> gpu_or_cpu(const Steps& /*steps*/, const ProcessorOptions& options,
                                      const MakeProcessor& on_cpu) {
  if (options.backend == Backend::vulkan || !options.device.empty()) {
    throw MachineError("eotf::core has no Vulkan; use `backend=cpu`, or link eotf::eotf",
                       ErrorKind::device);
  }
  return on_cpu();
}

Display find_display(std::string_view text) { return Display::parse(text); }

}  // namespace eotf::machine
