#include "core/cpu/program.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/colour/colorimetry.hpp"

namespace eotf::cpu {
namespace {

/// What rounding to whole codes leaves room for, in codes.
constexpr double spare_codes = 0.048;
/// R'G'B' from extreme Y'CbCr reaches this.
constexpr double largest_result = 2.2;

/// The step, if it is a power of one piece that is not mirrored.
const Power* plain_power(const Step& step) {
  const auto* const power = std::get_if<Power>(&step);
  return power != nullptr && !power->scaling.mirror && power->low == power->high ? power : nullptr;
}

double largest_argument(const Scaling& s, double most) {
  return std::abs(s.scale) * most + std::abs(s.offset);
}

/// No result of `step` is further from 0, if no input is beyond ±`most`.
double largest_after(const Step& step, double most) {
  if (const auto* clamp = std::get_if<Clamp>(&step)) {
    return std::max(std::abs(std::clamp(-most, clamp->low, clamp->high)),
                    std::abs(std::clamp(most, clamp->low, clamp->high)));
  }
  if (std::isinf(most)) return most;
  if (const Power* power = plain_power(step)) {
    const Scaling& s = power->scaling;
    return std::abs(s.gain) * std::pow(largest_argument(s, most), power->low) + std::abs(s.bias);
  }
  const auto* const matrix = std::get_if<Matrix>(&step);
  if (matrix == nullptr) return HUGE_VAL;
  double largest = 0;
  for (int row = 0; row < 3; ++row) {
    const auto [r, g, b] = matrix->rows[row];
    const double gain = std::abs(r) + std::abs(g) + std::abs(b);
    largest = std::max(largest, gain * most + std::abs(matrix->offset[row]));
  }
  return largest;
}

/// Whether `step` only adds up and scales what is above 0, so that its result has no more relative
/// error than its input, but for a power's exponent. A difference, as on the way to a smaller
/// gamut, can have any.
bool never_subtracts(const Step& step) {
  if (const auto* matrix = std::get_if<Matrix>(&step)) {
    // Primaries that two gamuts share leave entries that are 0 but for rounding.
    const auto adds = [](const Rgb& row) { return std::ranges::min(row) > -1e-14; };
    return std::ranges::all_of(matrix->rows, adds) && adds(matrix->offset);
  }
  const Power* const power = plain_power(step);
  if (power == nullptr) return std::holds_alternative<Clamp>(step);
  return power->scaling.scale > 0 && power->scaling.offset >= 0;
}

/// Multiplies the u of the power at `index` by a power of two.
void shrink_argument(Program& program, std::size_t index, float factor) {
  auto& power = std::get<PowerOp>(program[index]);
  power.input.scale *= factor;
  power.input.rest *= factor;
  if (!power.scaled) return;
  for (auto& row : std::get<MatrixOp>(program[index - 1]).rows) {
    for (float& entry : row) entry *= factor;
  }
}

}  // namespace

Input input_of(const Scaling& scaling) {
  const float snap = scaling.snap ? single(relative_error * std::abs(scaling.offset)) : 0;
  return {single_input(scaling), std::max(snap, std::numeric_limits<float>::min())};
}

Program compile(const Steps& steps) {
  check_steps(steps);
  Program program;
  for (const Step& step : steps) {
    program.push_back(std::visit([](const auto& s) { return op_of(s); }, step));
  }
  for (std::size_t i = 1; i < steps.size(); ++i) {
    const auto* const matrix = std::get_if<Matrix>(&steps[i - 1]);
    const Power* const power = plain_power(steps[i]);
    if (matrix == nullptr || power == nullptr) continue;
    const Scaling& s = power->scaling;
    program[i - 1] =
        compile(Matrix{uniform_matrix(s.scale).rows, {s.offset, s.offset, s.offset}} * *matrix);
    std::get<PowerOp>(program[i]).scaled = true;
  }
  return program;
}

Program compile_for_codes(const Steps& steps, double most, int top) {
  Program program = compile(steps);
  std::vector<double> largest{most};
  for (const Step& step : steps) largest.push_back(largest_after(step, largest.back()));

  // From the last step back: the errors that a step's result may have, and leave to those before.
  double absolute = top == 0 ? 0 : spare_codes / top;
  double relative = absolute / largest_result;
  for (std::size_t i = steps.size(); i-- > 0;) {
    if (const Power* power = plain_power(steps[i])) {
      const Scaling& s = power->scaling;
      auto& op = std::get<PowerOp>(program[i]);
      const bool last = absolute > 0;
      if (last) relative /= 1 + std::abs(s.bias) / largest_result;
      if (!last && (s.gain < 0 || s.bias < 0)) relative = 0;
      // Where rounding takes black to its code anyway, snapping would only add error above it.
      // `least` is twice the most that is left there.
      const double at_black = std::abs(s.gain) * std::pow(op.input.least / 2, power->low);
      const bool snaps = s.snap && s.offset != 0 && !(last && at_black * top < 0.4);
      const PowerUse use{snaps ? HUGE_VAL : largest_argument(s, largest[i]), relative, absolute};
      op.low = quick_power_tables(power->low, s.gain, op.input.least, use).value_or(op.low);
      shrink_argument(program, i, op.low.shrink);
      relative = (relative - op.low.error) / power->low;
    }
    if (!std::holds_alternative<Clamp>(steps[i])) absolute = 0;
    if (!never_subtracts(steps[i])) relative = 0;
  }
  return program;
}

}  // namespace eotf::cpu
