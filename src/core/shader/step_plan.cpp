#include "core/shader/step_plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eotf {
namespace {

Scaling* curve_scaling(Step& step) {
  return std::visit(
      [](auto& kind) -> Scaling* {
        if constexpr (requires { kind.scaling; }) {
          return &kind.scaling;
        } else {
          return nullptr;
        }
      },
      step);
}

/// Rounding scale·x + offset costs u up to 2^-23 of the offset. That will do for a power law if
/// it is under 3·10⁻⁶ of the light at a ten-thousandth of white; Vulkan's bound there is 10⁻⁵.
bool bears_cancellation(const Step& step) {
  const auto* const power = std::get_if<Power>(&step);
  return power != nullptr && power->low >= 2 &&
         power->low * std::abs(power->scaling.offset) * 0x1p-23 <=
             3e-6 * std::pow(1e-4, 1 / power->low);
}

/// Makes `first` do `second` too, if one power law can.
bool join(Power& first, const Power& second) {
  Scaling& a = first.scaling;
  const Scaling& b = second.scaling;
  const double between = a.gain * b.scale;
  const auto usual = [&](double exponent) {
    return exponent * second.low >= 0.2 && exponent * second.low <= 5;
  };
  if (a.bias != 0 || b.offset != 0 || between < 1e-6 || between > 1e6 ||
      second.low != second.high || (a.mirror && !b.mirror) || !usual(first.low) ||
      !usual(first.high)) {
    return false;
  }
  a.gain = b.gain * std::pow(between, second.low);
  a.bias = b.bias;
  first.low *= second.low;
  first.high *= second.low;
  return true;
}

void take_scaling(Matrix& matrix, Scaling& next) {
  for (int c = 0; c < 3; ++c) {
    for (double& factor : matrix.rows[c]) factor *= next.scale;
    matrix.offset[c] = matrix.offset[c] * next.scale + next.offset;
  }
  next.scale = 1;
  next.offset = 0;
}

}  // namespace

/// The bounds of both log2 and exp2 grow with the number of octaves below 1.
double shader_relative_error(double value) {
  return (6 + 4.1 * std::min(std::abs(std::log2(std::abs(value))), 24.0)) * 0x1p-23;
}

std::vector<PlannedStep> plan_steps(const Steps& steps, double limit) {
  std::vector<PlannedStep> plan;
  for (const Step& step : steps) {
    Step* const before = plan.empty() ? nullptr : &plan.back().step;
    auto* const earlier_power = std::get_if<Power>(before);
    const auto* const power = std::get_if<Power>(&step);
    if (earlier_power != nullptr && power != nullptr && join(*earlier_power, *power)) continue;

    PlannedStep next{step};
    if (Scaling* const s = curve_scaling(next.step)) {
      if (s->snap) {
        next.input.least = shader_relative_error(s->offset / s->scale) * std::abs(s->offset);
      }
      // A table's u may be negative, so it needs both limits.
      if (before == nullptr && !std::holds_alternative<Table>(step)) {
        next.input.most = std::abs(s->scale) * limit + std::abs(s->offset);
      }
      if (auto* const matrix = std::get_if<Matrix>(before)) take_scaling(*matrix, *s);
      // What another curve gives is further off than a multiply-add is.
      const bool rounded = before != nullptr && curve_scaling(*before) != nullptr;
      // So taking that error off every u at most doubles it, and saves a test for black.
      if (rounded && power != nullptr && !s->mirror)
        s->offset -= std::exchange(next.input.least, 0);
      next.input.foot_first = s->offset != 0 && !rounded && !bears_cancellation(step);
    }
    plan.push_back(std::move(next));
  }
  return plan;
}

}  // namespace eotf
