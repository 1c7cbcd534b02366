#include "core/pixels/threaded_queue.hpp"

#include <array>
#include <utility>

#include "core/machine/buffer.hpp"
#include "core/machine/machine.hpp"
#include "core/pixels/video_maths.hpp"

namespace eotf {
namespace {

class ThreadedQueue final : public FrameQueue {
 public:
  ThreadedQueue(const VideoConversion& conversion,
                std::function<void(const std::byte*, std::byte*)> convert, machine::Start start)
      : convert_(std::move(convert)), start_(std::move(start)) {
    for (Slot& slot : slots_) {
      slot.in = Buffer(conversion.in_bytes());
      slot.out = Buffer(conversion.out_bytes());
    }
  }

  [[nodiscard]] std::size_t slots() const override { return slots_.size(); }

  std::span<std::byte> input(std::size_t slot) override { return slots_.at(slot).in.bytes(); }

  void submit(std::size_t index) override { submit_from(index, input(index)); }

  void submit_from(std::size_t index, std::span<const std::byte> frame) override {
    Slot& slot = slots_.at(index);
    check_frame_size(frame.size(), slot.in.bytes().size());
    slot.done = start_([this, &slot, frame] { convert_(frame.data(), slot.out.bytes().data()); });
  }

  std::span<const std::byte> wait(std::size_t index) override {
    Slot& slot = slots_.at(index);
    if (slot.done) std::exchange(slot.done, nullptr)();
    return slot.out.bytes();
  }

 private:
  struct Slot {
    Buffer in;
    Buffer out;
    std::function<void()>
        done;  ///< last, so that its destructor waits while the buffers still exist
  };
  std::function<void(const std::byte*, std::byte*)> convert_;
  machine::Start start_;
  std::array<Slot, 3> slots_;  ///< one being read, one computed, one written
};

}  // namespace

std::unique_ptr<FrameQueue> make_threaded_queue(
    const VideoConversion& conversion, std::function<void(const std::byte*, std::byte*)> convert,
    bool overlapping) {
  return std::make_unique<ThreadedQueue>(
      conversion, std::move(convert),
      overlapping ? machine::in_background() : machine::one_at_a_time());
}

}  // namespace eotf
