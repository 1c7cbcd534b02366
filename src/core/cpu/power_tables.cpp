#include "core/cpu/power_tables.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

namespace eotf::cpu {
namespace {

constexpr int bounded_window = 64;
constexpr double negligible = 1e-20;

/// From 0 to 1 as `share` is, crowding towards both ends as Chebyshev's points do.
double chebyshev(double share) { return (1 - std::cos(std::numbers::pi * share)) / 2; }

/// The polynomial in `origin` + t through (1 + t)^p at the points `t`, lowest power first.
std::vector<double> through(double p, const std::vector<double>& t, double origin) {
  const int degree = static_cast<int>(t.size()) - 1;
  std::vector<double> c(t.size());
  for (int i = 0; i <= degree; ++i) c[i] = std::pow(1 + t[i], p);
  // Newton's divided differences, then multiplied out.
  for (int order = 1; order <= degree; ++order) {
    for (int i = degree; i >= order; --i) c[i] = (c[i] - c[i - 1]) / (t[i] - t[i - order]);
  }
  for (int order = degree - 1; order >= 0; --order) {
    for (int i = order; i < degree; ++i) c[i] -= (origin + t[order]) * c[i + 1];
  }
  return c;
}

/// Subnormal numbers cost a hundred cycles each on some processors.
float normal_or_zero(double value) {
  if (std::abs(value) < 0x1p-126) return 0;
  return static_cast<float>(std::clamp(value, -0x1p127, 0x1p127));
}

/// m^p is about `factor` times the polynomial of `terms`.
struct Fit {
  decltype(PowerTables::polynomial) terms{};
  double factor = 1;
  double error = PowerTables{}.error;
};

/// Its points include m = 1 and 2, so that a power of two is exact and neighbouring octaves meet.
Fit precise_fit(double p, PowerForm form) {
  std::vector<double> t(PowerTables::degree + 1);
  for (int i = 0; i <= PowerTables::degree; ++i) t[i] = chebyshev(1.0 * i / PowerTables::degree);
  const std::vector<double> c = through(p, t, 0);
  Fit fit;
  // A whole p has no such term, and one this small does no harm.
  if (form == PowerForm::bounded) fit.factor = std::abs(c.back()) < 1e-9 ? 1e-9 : c.back();
  std::ranges::transform(c, fit.terms.rbegin(),
                         [&](double term) { return normal_or_zero(term / fit.factor); });
  return fit;
}

/// The fit's own error has one smooth peak between each two of its points, so these samples miss
/// under 2% of it. Each rounding is counted at its worst, on a processor without fused products.
double quartic_error(const Fit& fit, double p) {
  const auto [a, b, k, c, d, unused, spare] = fit.terms;
  constexpr int samples = 64;
  double worst = 0;
  for (int i = 0; i <= samples; ++i) {
    const double m = 1 + chebyshev(1.0 * i / samples);
    const double y = (m + a) * m + b;
    const double z = y + k * m + c;
    const double in_y = 2 * std::abs(y - b) + std::abs(y);
    const double rounding =
        in_y * std::abs(y + z) + (std::abs(z - y) + 2 * std::abs(z)) * std::abs(y);
    const double exact = std::pow(m, p) / fit.factor;
    const double error = 1.02 * std::abs(z * y + d - exact) + 0x1p-24 * rounding;
    // The tables and the products with them round six times more.
    worst = std::max(worst, error / std::abs(exact) + 6 * 0x1p-24);
  }
  return worst;
}

/// Of the values of k, it has the one with which the least cancels. The error is infinite where the
/// power is too near a whole number to have a fourth-degree term.
Fit quartic_fit(double p) {
  std::vector<double> t(5);
  for (int i = 0; i < 5; ++i) t[i] = chebyshev((i + 0.5) / 5);
  const std::vector<double> c = through(p, t, 1);
  Fit best{.error = HUGE_VAL};
  if (std::abs(c[4]) < 1e-6) return best;
  for (int size = 1; size <= 64; size *= 2) {
    for (const double k : {size, -size}) {
      const double a = (c[3] / c[4] - k) / 2;
      const double both = c[2] / c[4] - a * (a + k);
      const double b = (c[1] / c[4] - a * both) / k;
      Fit fit{.factor = c[4]};
      std::ranges::transform(std::array{a, b, k, both - 2 * b, c[0] / c[4] - b * (both - b)},
                             fit.terms.begin(), normal_or_zero);
      fit.error = quartic_error(fit, p);
      if (fit.error < best.error) best = fit;
    }
  }
  return best;
}

double start_of(int octave) { return std::exp2(octave - 127); }

/// Where the first eight octaves of its window are negligible, a bounded form gives 0 for them.
bool starts_with_zeros(double p, double gain) {
  return std::abs(gain) * std::pow(start_of(bounded_window + 8), p) < negligible;
}

PowerTables tables_of(PowerForm form, const Fit& fit, double p, double gain, double least) {
  PowerTables tables{.polynomial = fit.terms, .form = form, .error = static_cast<float>(fit.error)};
  const bool zeros = is_bounded(form) && starts_with_zeros(p, gain);
  const int window = is_bounded(form) ? bounded_window : PowerTables::window;
  gain *= fit.factor;

  for (int e = 1; e < 256; ++e) tables.octave[e] = normal_or_zero(gain * std::exp2(p * (e - 127)));
  for (int i = 0; i < 16; ++i) tables.fine[i] = normal_or_zero(gain * std::exp2(p * (i % 8 - 7)));
  for (int e = window; e < window + 64; e += 8) {
    const bool zero = tables.octave[e] == 0 || (zeros && e == window);
    const float coarse = zero ? 0 : normal_or_zero(std::exp2(p * (e - PowerTables::usual)));
    tables.coarse[e / 8 % 8] = tables.coarse[e / 8 % 8 + 8] = coarse;
    // Both ways give the same bits, so a pixel never depends on its neighbours in a vector.
    for (int i = 0; i < 8; ++i) tables.octave[e + i] = tables.fine[i] * coarse;
  }

  tables.least = std::max(static_cast<float>(least), std::numeric_limits<float>::min());
  tables.below_window = tables.least < start_of(window);
  return tables;
}

}  // namespace

PowerTables power_tables(double p, double gain, double least) {
  const double foot = start_of(PowerTables::window);
  if (std::pow(foot, p) < negligible) least = std::max(least, foot);
  return tables_of(PowerForm::any, precise_fit(p, PowerForm::any), p, gain, least);
}

std::optional<PowerTables> quick_power_tables(double p, double gain, double least,
                                              const PowerUse& use) {
  const Fit quartic = use.relative > 0 ? quartic_fit(p) : Fit{.error = HUGE_VAL};
  const bool rough = quartic.error <= use.relative;
  const auto is_near_0 = [&](double u) { return std::abs(gain) * std::pow(u, p) < use.absolute; };
  if (use.most < 0x1p32) {
    const double shrink = std::exp2(std::ceil(std::log2(std::max(use.most, 1.0))));
    const double more = gain * std::pow(shrink, p);
    const double foot = start_of(bounded_window);
    // With more gain than this, the least entries of `coarse` would underflow too soon.
    if (std::abs(more) < 0x1p50 && (starts_with_zeros(p, more) || is_near_0(foot * shrink))) {
      const PowerForm form = rough ? PowerForm::bounded_quartic : PowerForm::bounded;
      PowerTables tables = tables_of(form, rough ? quartic : precise_fit(p, form), p, more, foot);
      tables.shrink = static_cast<float>(1 / shrink);
      return tables;
    }
  }
  if (!rough) return std::nullopt;
  const double foot = start_of(PowerTables::window);
  if (std::pow(foot, p) < negligible || is_near_0(foot)) least = std::max(least, foot);
  return tables_of(PowerForm::quartic, quartic, p, gain, least);
}

}  // namespace eotf::cpu
