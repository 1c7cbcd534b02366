// Steps as the vector kernels run them.
#pragma once

#include <vector>

#include "core/cpu/ops.hpp"

namespace eotf::cpu {

using Program = std::vector<Op>;

/// One Op for each step. A matrix does the scaling of a plain power after it, which saves an eighth
/// of that power's work.
Program compile(const Steps& steps);

/// The same for input within ±`most`, with the quickest forms of its powers that keep a result
/// within 0.05 of a code, where 1 is `top` codes. A `top` of 0 keeps their full precision.
Program compile_for_codes(const Steps& steps, double most, int top);

}  // namespace eotf::cpu
