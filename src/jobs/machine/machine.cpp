#include "core/machine/machine.hpp"

#include <cstdlib>
#include <future>
#include <mutex>

#include "eotf/display_file.hpp"
#include "eotf/error.hpp"
#include "jobs/machine/automatic.hpp"
#include "system/system.hpp"
#include "system/workers.hpp"
#include "vulkan/vulkan_processor.hpp"

namespace eotf::machine {

LentThreads start_threads(int count) {
  return system::start_workers(count == 0 ? system::usable_cores() : count);
}

Start in_background() {
  return [](std::function<void()> work) {
    return [done = std::async(std::launch::async, std::move(work)).share()] { done.get(); };
  };
}

Start one_at_a_time() {
  return [turn = std::make_shared<std::mutex>()](std::function<void()> work) {
    return in_background()([turn, work = std::move(work)] {
      const std::lock_guard lock(*turn);
      work();
    });
  };
}

void prefer_huge_pages(std::span<std::byte> memory) { system::advise_huge_pages(memory); }

std::string_view cpu_target_cap() {
  const char* const setting = std::getenv("EOTF_CPU_TARGET");
  return setting != nullptr ? setting : "";
}

std::unique_ptr<Processor> gpu_or_cpu(const Steps& steps, const ProcessorOptions& options,
                                      const MakeProcessor& on_cpu) {
  if (options.backend == Backend::vulkan || !options.device.empty()) {
    return vulkan::make_processor(steps, vulkan::open_device(options.device));
  }
  if (options.expected_pixels == 0) return on_cpu();
  return automatic_processor(steps, options, on_cpu);
}

Display find_display(std::string_view text) { return open_display(text); }

}  // namespace eotf::machine
