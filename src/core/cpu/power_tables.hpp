// A power, fitted for the vector kernels.
#pragma once

#include <array>
#include <optional>

namespace eotf::cpu {

/// The kernels for a power. All but the first save work where values come from codes or go to them.
enum class PowerForm {
  any,
  bounded,  ///< u is at most 1, so nothing is checked
  quartic,  ///< less precise
  bounded_quartic,
};

constexpr bool is_bounded(PowerForm form) {
  return form == PowerForm::bounded || form == PowerForm::bounded_quartic;
}

constexpr bool is_quartic(PowerForm form) {
  return form == PowerForm::quartic || form == PowerForm::bounded_quartic;
}

/// gain·u^p for u = 2^(e − 127)·m, as polynomial(m)·octave[e]. Results under 1e-20 may be 0.
struct PowerTables {
  /// The 64 octaves from this e hold nearly all pixels: u from 2^−55 to 2^9. There `octave[e]` is
  /// also fine[e % 8]·coarse[e / 8 % 8], and tables of eight fit in registers. The bounded forms
  /// have the 64 that end at 2.
  static constexpr int window = 72;
  /// In the eight octaves from this e, for u from 2^−7 to 2, `coarse` is 1.
  static constexpr int usual = 120;
  static constexpr int degree = 6;

  alignas(64) std::array<float, 16> fine;    ///< twice over, for vectors of sixteen
  alignas(64) std::array<float, 16> coarse;  ///< the same
  std::array<float, 256> octave;
  /// The factors of the powers of m − 1, highest first. More of a processor's units add than
  /// multiply, so `bounded` makes the first 1, and the quartic forms hold a, b, k, c and d of
  /// Knuth's scheme: (y + k·m + c)·y + d with y = (m + a)·m + b, where ±k is a power of two.
  std::array<float, degree + 1> polynomial;
  PowerForm form;
  float error = 6e-7F;  ///< the most relative error; this much for p from 1/5 to 6.3
  float least;          ///< u up to this counts as 0; in the bounded forms, as this
  bool below_window;    ///< whether `least` is below the window
  float shrink = 1;     ///< a bounded form takes u times this, a power of two
};

PowerTables power_tables(double p, double gain = 1, double least = 0);

/// What is known of a power's use, that lets a quicker form serve.
struct PowerUse {
  double most = 0;      ///< of u. If it is finite, u need not count as 0 up to `least`.
  double relative = 0;  ///< the relative error that may be made
  double absolute = 0;  ///< the error that may be made where the result is near 0
};

/// The quickest form whose errors, which are measured, are within those of `use`; empty if that is
/// `any`.
std::optional<PowerTables> quick_power_tables(double p, double gain, double least,
                                              const PowerUse& use);

}  // namespace eotf::cpu
