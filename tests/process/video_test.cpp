// Y'CbCr frames on every back end.
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <numeric>
#include <random>
#include <thread>

#include "core/machine/thread_pool.hpp"
#include "core/pixels/threaded_queue.hpp"
#include "process/engines.hpp"

namespace eotf::test {
namespace {

std::vector<Engine> with_reference() {
  std::vector<Engine> all = engines();
  all.push_back({"reference", 0, reference});
  return all;
}

std::vector<int> noise(const VideoConversion& conversion) {
  std::mt19937 random(3);
  std::vector<int> codes(conversion.layout.samples());
  const int unit = 1 << (conversion.in.bits - 8);
  for (int& code : codes) code = 108 * unit + static_cast<int>(random() % (40 * unit));
  return codes;
}

std::vector<VideoConversion> awkward_conversions() {
  const VideoCoding byte{8};
  const VideoCoding deep{12, Range::full, YcbcrMatrix::bt2020};
  return {{{1, 1, Chroma::c420}, byte, byte},
          {{531, 7, Chroma::c422}},
          {{48, 23, Chroma::c422, Siting::centre}, byte, deep},
          {{35, 21, Chroma::c420, Siting::centre}, byte, byte},
          {{32, 24, Chroma::c420, Siting::top_left}, deep, byte},
          {{34, 22, Chroma::c420, Siting::left, true}},
          {{16, 29, Chroma::c420, Siting::centre, true}, byte, {}},
          {{19, 20, Chroma::c444}, {}, deep, true},
          {{21, 30, Chroma::mono}, byte, byte}};
}

TEST_CASE("every grey code is within 0.55 of the formula, headroom included") {
  const Transform subject = transform("bt1886:black=0.1", "gamma2.2:primaries=p3");
  for (const Engine& engine : with_reference()) {
    const auto processor = engine.make(subject.steps());
    for (const int bits : {8, 10, 12}) {
      for (const Range range : {Range::legal, Range::full}) {
        const int count = 1 << bits;
        const double unit = count / 256.0;
        const bool legal = range == Range::legal;
        const double black = legal ? 16 * unit : 0;
        const double span = legal ? 219 * unit : count - 1;
        std::vector<int> codes(2 * count, count / 2);
        std::iota(codes.begin(), codes.begin() + count, 0);
        std::vector<double> expected(codes.begin(), codes.end());
        for (int code = 0; code < count; ++code) {
          const double v = (code - black) / span;
          expected[code] = std::clamp(black + span * subject({v, v, v})[1], legal ? unit : 0,
                                      count - 1 - (legal ? unit : 0));
        }
        const VideoConversion conversion{
            {static_cast<std::size_t>(count), 1}, {bits, range}, {bits, range}};
        INFO(engine.name, ", ", bits, " bits");
        CHECK(worst_difference(convert_codes(*processor, conversion, codes), expected) <= 0.55);
      }
    }
  }
}

TEST_CASE("75% bars change matrix as the published codes do") {
  // Yellow, cyan and red, in BT.709 and in BT.601.
  const std::vector<int> hd{674, 581, 204, 176, 589, 435, 543, 176, 848};
  const std::vector<int> sd{646, 525, 260, 176, 625, 399, 567, 176, 848};
  const VideoConversion conversion{{3, 1, Chroma::c444}, {}, {.matrix = YcbcrMatrix::bt601}};
  for (const Engine& engine : with_reference()) {
    INFO(engine.name);
    CHECK(worst_difference(convert_codes(*engine.make({}), conversion, hd), sd) <= 1);
  }
}

TEST_CASE("a neutral transform returns every code, however sharp the chroma") {
  const Transform neutral = transform("bt1886:negative=mirror", "bt1886:negative=mirror");
  for (const Engine& engine : with_reference()) {
    const auto processor = engine.make(neutral.steps());
    for (const VideoConversion conversion :
         {VideoConversion{{33, 9, Chroma::c420, Siting::centre}}, VideoConversion{{34, 3}}}) {
      INFO(engine.name);
      CHECK(convert_codes(*processor, conversion, noise(conversion)) == noise(conversion));
    }
  }
}

TEST_CASE("chroma is read at its siting") {
  // Steps that show B' as grey: luma then draws the interpolated Cb, 1.8556·876/896 codes a code.
  const Steps blue{Matrix{{{{0, 0, 1}, {0, 0, 1}, {0, 0, 1}}}}};
  const auto luma_of = [](std::vector<double> cb) {
    for (double& value : cb) value = 400 + value * 1.8556 * 876 / 896;
    return cb;
  };
  for (const Engine& engine : with_reference()) {
    INFO(engine.name);
    const auto processor = engine.make(blue);
    const auto luma = [&](const VideoLayout& layout) {
      std::vector<int> codes(layout.width * layout.height, 400);
      for (std::size_t i = 0; codes.size() < layout.samples(); ++i) {
        codes.push_back(i == 1 ? 592 : 512);
      }
      codes = convert_codes(*processor, {layout}, codes);
      codes.resize(layout.width * layout.height);
      return codes;
    };
    CHECK(worst_difference(luma({4, 1, Chroma::c422}), luma_of({0, 40, 80, 80})) <= 0.51);
    CHECK(worst_difference(luma({4, 1, Chroma::c422, Siting::centre}), luma_of({0, 20, 60, 80})) <=
          0.51);
    CHECK(worst_difference(luma({1, 4, Chroma::c420}), luma_of({0, 20, 60, 80})) <= 0.51);
    CHECK(worst_difference(luma({1, 4, Chroma::c420, Siting::top_left}),
                           luma_of({0, 40, 80, 80})) <= 0.51);
    CHECK(worst_difference(luma({1, 4, Chroma::c420, Siting::left, true}),
                           luma_of({0, 80, 0, 80})) <= 0.51);
  }
}

TEST_CASE("odd sizes, fields and mixed depths match the reference") {
  const Transform subject = transform("bt1886:black=0.1", "gamma2.2:primaries=p3");
  const auto exact = reference(subject.steps());
  for (const Engine& engine : engines()) {
    const auto processor = engine.make(subject.steps());
    for (const VideoConversion& conversion : awkward_conversions()) {
      INFO(engine.name, ", ", conversion.layout.width, " wide");
      CHECK(worst_difference(convert_codes(*processor, conversion, noise(conversion)),
                             convert_codes(*exact, conversion, noise(conversion))) <= 1);
    }
  }
}

TEST_CASE("frames in flight are computed one at a time, so a limit on threads holds") {
  std::atomic<int> running = 0;
  std::atomic<bool> overlapped = false;
  const auto queue = make_threaded_queue({{8, 8}}, [&](const std::byte*, std::byte*) {
    if (++running > 1) overlapped = true;
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    --running;
  });
  for (std::size_t slot = 0; slot < queue->slots(); ++slot) queue->submit(slot);
  for (std::size_t slot = 0; slot < queue->slots(); ++slot) queue->wait(slot);
  CHECK(!overlapped);
}

TEST_CASE("frames that share a pool overlap, and still keep to its limit on threads") {
  CHECK(!ThreadPool(1).shares_runs_of(9));
  const ThreadPool pool(2);
  CHECK(!pool.shares_runs_of(1));
  REQUIRE(pool.shares_runs_of(9));
  std::mutex mutex;
  std::condition_variable changed;
  int running = 0;
  int most = 0;
  int done = 0;
  bool overlapped = true;
  const auto piece = [&](std::size_t index) {
    std::unique_lock lock(mutex);
    most = std::max(most, ++running);
    // The first frame's last piece ends only after a piece of the next.
    if (index == 8 && done < 9) {
      overlapped = changed.wait_for(lock, std::chrono::seconds(30), [&] { return done >= 9; });
    }
    lock.unlock();
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    lock.lock();
    --running;
    ++done;
    changed.notify_all();
  };
  const auto queue = make_threaded_queue(
      {{8, 8}}, [&](const std::byte*, std::byte*) { pool.run(9, piece); }, true);
  for (std::size_t slot = 0; slot < queue->slots(); ++slot) queue->submit(slot);
  for (std::size_t slot = 0; slot < queue->slots(); ++slot) queue->wait(slot);
  CHECK(overlapped);
  CHECK(most == 2);
  CHECK(done == 9 * static_cast<int>(queue->slots()));
}

TEST_CASE("frames in flight keep to their own slots") {
  const VideoConversion conversion{{64, 8, Chroma::mono}, {8, Range::full}, {8, Range::full}};
  for (const Engine& engine : with_reference()) {
    const auto processor = engine.make({Matrix{.offset = {0.2, 0.2, 0.2}}});
    const auto queue = processor->open_queue(conversion);
    REQUIRE(queue->slots() > 1);
    for (std::size_t frame = 0; frame < 10; ++frame) {
      const std::size_t slot = frame % queue->slots();
      if (frame >= queue->slots()) {
        CHECK(std::to_integer<std::size_t>(queue->wait(slot).back()) ==
              frame - queue->slots() + 51);
      }
      std::ranges::fill(queue->input(slot), static_cast<std::byte>(frame));
      queue->submit(slot);
    }
  }
}

#if EOTF_VULKAN
TEST_CASE("a small or discrete device gives the same results, in pieces" *
          doctest::skip(!has_vulkan())) {
  const Steps steps = transform("bt1886:black=0.1", "gamma2.2:primaries=p3").steps();
  const vulkan::Device device = vulkan::open_device("");
  const auto whole = vulkan::make_processor(steps, device);
  std::vector<float> picture(3 * 1001);
  for (std::size_t i = 0; i < picture.size(); ++i) picture[i] = static_cast<float>(i) / 3000;
  std::vector<float> expected = picture;
  whole->apply(expected);

  for (const vulkan::Limits limits :
       {vulkan::Limits{1 << 20, 65535, true}, {1600, 65535, false}, {1 << 20, 1, false}}) {
    const auto narrow = vulkan::make_processor(steps, {device.description, limits, device.context});
    std::vector<float> pieces = picture;
    narrow->apply(pieces);
    CHECK(pieces == expected);
    for (const VideoConversion& conversion : awkward_conversions()) {
      INFO(limits.buffer_bytes, " bytes, ", conversion.layout.width, " wide");
      if (conversion.layout.width > 500 && !limits.staged) {
        CHECK_THROWS_WITH_AS(static_cast<void>(narrow->open_queue(conversion)),
                             doctest::Contains("too wide"), MachineError);
        continue;
      }
      CHECK(convert_codes(*narrow, conversion, noise(conversion)) ==
            convert_codes(*whole, conversion, noise(conversion)));
    }
  }
}
#endif

}  // namespace
}  // namespace eotf::test
