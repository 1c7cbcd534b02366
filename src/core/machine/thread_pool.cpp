#include "core/machine/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <string>

#include "core/machine/machine.hpp"
#include "eotf/error.hpp"

namespace eotf {

ThreadPool::ThreadPool(const Threads& threads) {
  if (threads.count < 0 || threads.count > 1024) {
    throw InputError(std::to_string(threads.count) +
                     " threads: use 1 to 1024, or 0 for one per core")
        .about("threads");
  }
  if (threads.lent.run) {
    threads_ = {std::max(threads.lent.count, 1), threads.lent.run};
  } else if (threads.count != 1) {
    threads_ = machine::start_threads(threads.count);
    own_ = threads_.run != nullptr;
  }
}

void ThreadPool::run(std::size_t count, const std::function<void(std::size_t)>& work) const {
  if (!threads_.run || count < 2) {
    for (std::size_t i = 0; i < count; ++i) work(i);
    return;
  }
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  threads_.run(count, [&](std::size_t i) {
    try {
      if (!failed) work(i);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace eotf
