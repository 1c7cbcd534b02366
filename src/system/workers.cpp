#include "system/workers.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace eotf::system {
namespace {

class Workers {
 public:
  explicit Workers(int most) : most_(most) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  ~Workers() {
    {
      const std::lock_guard lock(mutex_);
      stopping_ = true;
    }
    started_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  /// Rounds that are asked for at once are served oldest first, so a worker goes from one to the
  /// next without waiting for its last piece. Of their callers, one at a time helps.
  void run(std::size_t count, const Piece& piece) {
    Round round{piece, count};
    std::unique_lock lock(mutex_);
    try {
      while (threads_.size() + 1 < std::min(count, most_)) {
        threads_.emplace_back([this] { serve(); });
      }
    } catch (const std::system_error&) {
      // The system allows no more threads; those that exist do the work.
    }
    rounds_.push_back(&round);
    started_.notify_all();
    helped_.wait(lock, [&] { return !round.is_open() || (!caller_helps_ && oldest() == &round); });
    if (round.is_open()) {
      caller_helps_ = true;
      help(round, lock);
      caller_helps_ = false;
      helped_.notify_all();
    }
    helped_.wait(lock, [&] { return round.busy == 0; });
    std::erase(rounds_, &round);
  }

 private:
  struct Round {
    const Piece& piece;
    std::size_t count;
    std::atomic<std::size_t> next = 0;
    int busy = 0;

    [[nodiscard]] bool is_open() const { return next < count; }
  };

  /// Of the rounds with a piece left; null if there is none.
  [[nodiscard]] Round* oldest() const {
    const auto found = std::find_if(rounds_.begin(), rounds_.end(), std::mem_fn(&Round::is_open));
    return found == rounds_.end() ? nullptr : *found;
  }

  /// Takes pieces until none is left. The lock is held before and after, not during.
  static void help(Round& round, std::unique_lock<std::mutex>& lock) {
    ++round.busy;
    lock.unlock();
    for (std::size_t i = 0; (i = round.next++) < round.count;) round.piece(i);
    lock.lock();
    --round.busy;
  }

  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      Round* round = nullptr;
      started_.wait(lock, [&] {
        round = oldest();
        return stopping_ || round != nullptr;
      });
      if (stopping_) return;
      help(*round, lock);
      if (round->busy == 0) helped_.notify_all();
    }
  }

  std::size_t most_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable helped_;
  std::vector<Round*> rounds_;
  bool caller_helps_ = false;
  bool stopping_ = false;
};

}  // namespace

LentThreads start_workers(int count) {
  if (count == 1) return {};
  const auto workers = std::make_shared<Workers>(count);
  return {count,
          [workers](std::size_t pieces, const Piece& piece) { workers->run(pieces, piece); }};
}

}  // namespace eotf::system
