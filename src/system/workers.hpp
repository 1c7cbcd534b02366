#pragma once

#include "eotf/threads.hpp"

namespace eotf::system {

/// `count` threads, of which the caller of `run` is one. The others start when first needed. Calls
/// from several threads share them, and no more than `count` work at once.
LentThreads start_workers(int count);

}  // namespace eotf::system
