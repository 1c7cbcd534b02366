#pragma once

#include <functional>
#include <memory>

#include "eotf/processor.hpp"

namespace eotf {

/// A queue that passes each frame to `convert` on another thread, where there is one. Calls
/// overlap only with `overlapping`.
std::unique_ptr<FrameQueue> make_threaded_queue(
    const VideoConversion& conversion,
    std::function<void(const std::byte* in, std::byte* out)> convert, bool overlapping = false);

}  // namespace eotf
