#pragma once

#include "eotf/threads.hpp"

namespace eotf {

/// The threads that a job may use: those that were lent, or else so many of the machine's.
struct Threads {
  Threads(int most = 0, LentThreads callers = {}) : count(most), lent(std::move(callers)) {}

  int count;  ///< 0 is one per core
  LentThreads lent;
};

/// From ProcessorOptions or CpuOptions.
template <typename Options>
Threads threads_of(const Options& options) {
  return {options.threads, options.lent};
}

/// Threads that share numbered pieces of work. The machine's start when first needed.
class ThreadPool {
 public:
  /// The caller's thread counts as one. Throws InputError for a count outside 0 to 1024.
  explicit ThreadPool(const Threads& threads = {});

  [[nodiscard]] int threads() const { return threads_.count; }
  /// Calls `work` with 0 to `count` − 1 and returns when all are done. The first exception that it
  /// throws is thrown here. Several threads may call this at once.
  void run(std::size_t count, const std::function<void(std::size_t)>& work) const;
  /// Whether runs of `count` pieces keep to the limit on threads even if they are called at once.
  [[nodiscard]] bool shares_runs_of(std::size_t count) const { return own_ && count >= 2; }

 private:
  LentThreads threads_;
  bool own_ = false;  ///< there are threads, and they are the machine's
};

}  // namespace eotf
