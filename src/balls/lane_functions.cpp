#include "balls/lane_functions.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <vector>

// exp and cos halve the argument, sum a series, and double back. The inverse functions correct a guess, which may be
// anything: the correction is a series in the residual, and the residual is computed in balls.

namespace antiquad::detail {
namespace {

/// The bits of a guess made in double.
constexpr long guessed_bits = 47;
/// Each bit of a larger argument costs a squaring.
constexpr long highest_lane_argument = 24;
/// A guess has this fraction of the bits: it then costs little, and the series that corrects it is short.
constexpr long correction_order = 8;

/// The bits by which the smallest lane lies below the largest; at most 1000.
long spread_of(const lanes::approximation& x) {
    double least = HUGE_VAL;
    double most = 0;
    for (const double value : x.values)
        least = std::min(least, std::abs(value)), most = std::max(most, std::abs(value));
    return least > 0x1p-1000 * most ? std::ilogb(most / least) + 1 : 1000;
}

/// The sum of z^k / (step k)! over k >= 0, for |z| <= 1/4, to within 2^-bits.
///
/// Horner's rule runs in z^m over blocks of m terms, within which the coefficients are integers of one digit. The
/// partial sum is kept times `scale`, and divided only when that would outgrow a digit. Later blocks need fewer bits.
lanes factorial_series(const lanes& z, long step, long bits) {
    const auto ratio = [step](long k) { return step == 1 ? k : 2 * k * (2 * k - 1); };  // of term k - 1 to term k
    std::vector<long> depths{0};  // term k is at most 2^-depths[k]
    double factorial = 1;
    for (long k = 1, gain = -z.height(); depths.back() <= bits; ++k) {
        const int whole = std::ilogb(factorial *= static_cast<double>(ratio(k)));
        factorial /= static_cast<double>(1L << whole);
        depths.push_back(depths.back() + gain + whole);
    }
    const long count = std::ssize(depths) - 1;
    const auto ratio_bits = static_cast<long>(std::bit_width(static_cast<unsigned long>(ratio(count))));
    const long block = std::clamp(std::lround(std::sqrt(count)), 1L, (limb_bits - 1) / ratio_bits);
    std::vector<lanes> powers(block + 1);
    const auto power_of_z = [&](long j) -> const lanes& { return j == 0 ? lanes::one() : j == 1 ? z : powers[j]; };
    for (long j = 2; j <= block; ++j) {
        powers[j] = multiply(power_of_z(j / 2), power_of_z(j - j / 2), bits - depths[std::min(j - 1, count - 1)] + 8);
    }

    lanes sum;
    std::int64_t scale = 1;
    std::vector<lanes::term> terms;
    terms.reserve(block + 1);
    for (long first = (count - 1) / block * block; first >= 0; first -= block) {
        const long precision = bits - depths[first] + 4;
        const long end = std::min(first + block, count);
        if (scale >> (limb_bits - 1 - ratio_bits * block) != 0 && scale > 1) {
            sum = multiply(sum, lanes::reciprocal_of(scale, precision), precision);
            scale = 1;
        }
        terms.assign(1, {sum, power_of_z(block)});
        for (long k = end - 1; k >= first; --k) terms.emplace_back(power_of_z(k - first), scale *= ratio(k + 1));
        sum = lanes::sum(terms, precision);
    }
    sum = multiply(sum, lanes::reciprocal_of(scale, bits), bits);
    sum.widen(1 - depths.back());
    return sum;
}

/// guess + r (1 + z / (1 + step) + z^2 / (1 + 2 step) + ...), with the sum to within 2^-bits.
lanes corrected(const lanes& guess, const lanes& r, const lanes& z, long step, long bits) {
    if (!r.is_finite() || !z.is_finite() || z.height() > -8) return lanes::indeterminate();
    const long gain = -z.height();
    const long wanted = std::max(bits + r.height(), 1L);
    const long count = std::min((wanted + gain - 1) / gain, 4 * correction_order);
    lanes sum;
    for (long k = count; k-- > 0;) {
        const long precision = wanted - k * gain + 4;
        sum = lanes::sum({{lanes::reciprocal_of(1 + k * step, precision)}, {sum, z}}, precision);
    }
    sum.widen(1 - count * gain);
    return lanes::sum({{guess}, {r, sum}}, bits + std::max(guess.height(), r.height()));
}

/// How far below 1 to bring the argument of a series. It weighs a squaring against the terms that it saves.
long reduction_bits(long bits) { return 2 + std::lround(0.4 * std::sqrt(bits)); }

template <std::invocable<double> Function>
lanes guessed(lanes::approximation x, long exponent, const Function& function) {
    for (double& value : x.values) value = function(value);
    x.exponent = exponent;
    return lanes(x);
}

lanes midpoints(lanes x) { return x.drop_radius(), x; }

/// The bits after the point that give a result near the guess its precision, unless it is very small.
long absolute_bits(const lanes& guess, long bits) { return bits + std::clamp(-guess.height(), 0L, limb_bits); }

/// sign sqrt(1 - x^2)
lanes other_leg(const lanes& x, long sign, long bits) {
    const lanes square = lanes::sum({{lanes::one()}, {multiply(x, x, bits), -1}}, bits);
    const lanes root = multiply(square, inverse_root(square, 2, bits), bits);
    return lanes::sum({{root, sign}}, bits);
}

double in_double(double value, long exponent) {
    return std::ldexp(value, static_cast<int>(std::clamp(exponent, -2000L, 2000L)));
}

/// (e^x + sign e^-x) / 2
lanes hyperbolic(const lanes& x, long sign, long bits) {
    bits = x.is_finite() ? absolute_bits(x, bits) : bits;
    const lanes rising = exp(x, bits);
    return lanes::sum({{rising}, {inverse_root(rising, 1, bits), sign}}, bits).scaled(-1, bits);
}

}  // namespace

lanes exp(const lanes& x, long bits) {
    if (!x.is_finite() || x.height() > highest_lane_argument) return lanes::indeterminate();
    const long halvings = std::max(x.height() + reduction_bits(bits), 0L);
    bits += halvings + 4;
    lanes value = factorial_series(x.scaled(-halvings, bits), 1, bits);
    for (long i = 0; i < halvings; ++i) value = multiply(value, value, bits - i);
    return value;
}

/// c = 2 cos x doubles as c^2 - 2.
lanes cos(const lanes& x, long bits) {
    if (!x.is_finite() || x.height() > highest_lane_argument) return lanes::indeterminate();
    const long halvings = std::max(x.height() + reduction_bits(bits) * 3 / 4, 0L);
    bits += 2 * halvings + 4;
    const lanes small = x.scaled(-halvings, bits);
    const lanes z = multiply(small, lanes::sum({{small, -1}}, bits), bits);
    lanes twice = factorial_series(z, 2, bits).scaled(1, bits);
    for (long i = 0; i < halvings; ++i) twice = lanes::sum({{twice, twice}, {lanes::one(), -2}}, bits - 2 * i + 2);
    return twice.scaled(-1, bits - 2 * halvings);
}

lanes sin(const lanes& x, long bits) {
    if (!x.is_finite() || x.height() > highest_lane_argument) return lanes::indeterminate();
    bits = absolute_bits(x, bits);
    const long longer = bits + std::max(x.height(), 0L) + 4;
    ball quarter_turn;
    arb_const_pi(quarter_turn.get(), longer);
    return cos(lanes::sum({{x}, {lanes(quarter_turn.scaled(-1), longer), -1}}, longer), bits);
}

/// Away from its zeros, the sine is a root of 1 - cos^2, with the sign that it has in double.
void sine_and_cosine(lanes& sine, lanes& cosine, const lanes& x, long bits) {
    constexpr long margin_bits = 12;
    cosine = cos(x, bits + 2 * margin_bits);
    const lanes::approximation rough = x.approximate();
    int signs = 0;
    if (cosine.is_finite() && x.radius().log2() < -2 * margin_bits) {
        for (const double value : rough.values) {
            const double guess = std::sin(in_double(value, rough.exponent)) * (1 << margin_bits);
            signs += guess > 1 ? 1 : guess < -1 ? -1 : 0;
        }
    }
    sine = std::abs(signs) == lane_count ? other_leg(cosine, signs / lane_count, bits + 2 * margin_bits) : sin(x, bits);
}

/// log x = y + log(1 + r), where r = x e^-y - 1.
lanes log(const lanes& x, long bits) {
    if (!x.is_finite()) return x;
    const lanes::approximation rough = x.approximate();
    const double offset = std::numbers::ln2 * static_cast<double>(rough.exponent);
    const lanes y = bits > correction_order * guessed_bits * 3 / 2
                        ? midpoints(log(x, bits / correction_order + 8))
                        : guessed(rough, 0, [&](double value) { return std::log(value) + offset; });
    if (!y.is_finite()) return lanes::indeterminate();
    bits = absolute_bits(y, bits);
    const long longer = bits + spread_of(rough);
    const lanes r = lanes::sum({{x, exp(lanes::sum({{y, -1}}, longer + 32), longer)}, {lanes::one(), -1}}, longer);
    return corrected(y, r, lanes::sum({{r, -1}}, bits), 1, bits);
}

/// atan x = y + atan r, where r = (x cos y - sin y) / (cos y + x sin y). With |x| < 2^20 and |y| < pi/2, the cosine is
/// a positive root, and atan x - y is too far from a half turn for a tangent below 2^-24.
lanes atan(const lanes& x, long bits) {
    if (!x.is_finite() || x.height() > 20) return lanes::indeterminate();
    const lanes::approximation rough = x.approximate();
    const lanes y = bits > correction_order * guessed_bits * 3 / 2
                        ? midpoints(atan(x, bits / correction_order + 8))
                        : guessed(rough, 0, [&](double value) { return std::atan(in_double(value, rough.exponent)); });
    const lanes::approximation angles = y.approximate();
    const auto is_acute = [&](double value) { return std::abs(in_double(value, angles.exponent)) < 1.570796; };
    if (!y.is_finite() || !std::all_of(angles.values.begin(), angles.values.end(), is_acute))
        return lanes::indeterminate();
    bits = absolute_bits(y, bits);
    const long longer = std::max(bits, guessed_bits) + 3 * std::max(x.height(), 0L) + 4;
    const lanes sine = sin(y, longer);
    const lanes cosine = other_leg(sine, 1, longer);
    lanes above = lanes::sum({{x, cosine}, {sine, -1}}, longer);
    if (!above.is_finite()) return above;
    const long shorter = std::max(longer + above.height(), 24L);
    const lanes r = multiply(above, inverse_root(lanes::sum({{cosine}, {x, sine}}, shorter), 1, shorter), shorter);
    if (!r.is_finite() || r.height() > -24) return lanes::indeterminate();
    return corrected(y, r, multiply(r, lanes::sum({{r, -1}}, shorter), shorter), 2, bits);
}

lanes asin(const lanes& x, long bits) {
    return atan(
        multiply(x, inverse_root(lanes::sum({{lanes::one()}, {multiply(x, x, bits), -1}}, bits), 2, bits), bits), bits);
}

lanes sinh(const lanes& x, long bits) { return hyperbolic(x, -1, bits); }
lanes cosh(const lanes& x, long bits) { return hyperbolic(x, 1, bits); }

lanes asinh(const lanes& x, long bits) {
    if (!x.is_finite()) return x;
    const long longer = absolute_bits(x, bits) + 2 * std::clamp(x.height(), 0L, limb_bits);  // a negative x cancels
    const lanes square = lanes::sum({{lanes::one()}, {x, x}}, longer);
    return log(lanes::sum({{x}, {square, inverse_root(square, 2, longer)}}, longer), bits);
}

lanes power(const lanes& x, long n, long bits) {
    if (n == 1) return x;
    if (n == 2) return multiply(x, x, bits);
    if (n % 2 == 1) return multiply(power(x, n - 1, bits + 1), x, bits);
    return power(power(x, n / 2, bits + 1), 2, bits);
}

/// With r = 1 - x y^q and |r| <= 1/2, x^(-1/q) = y (1 - r)^(-1/q) = y (1 + r / q + R), where |R| <= 2 r^2.
/// Each step multiplies the positive guess by a number near 1, with room for the smallest lane, so y stays positive.
lanes inverse_root(const lanes& x, long degree, long bits) {
    if (!x.is_finite()) return x;
    const lanes::approximation rough = x.approximate();
    const long spread = spread_of(rough);
    if (spread >= lanes::widest_guess) return lanes::indeterminate();  // the guess has no room for the smallest lane
    const auto [whole, rest] = std::div(rough.exponent, degree);
    const double scale = std::exp2(static_cast<double>(-rest) / static_cast<double>(degree));
    lanes y = guessed(rough, -whole, [&](double value) {
        if (degree <= 2) return degree == 1 ? 1 / value : scale / std::sqrt(value);
        return scale * std::pow(value, -1 / static_cast<double>(degree));
    });
    const auto lost = static_cast<long>(std::bit_width(static_cast<unsigned long>(degree))) + 2;  // in each step
    int steps = 1;
    while ((bits >> steps) + 2 * lost > guessed_bits + 6) ++steps;
    while (steps-- > 0) {
        const long precision = (bits >> steps) + 2 * lost + spread;
        y.drop_radius();
        lanes r = degree == 1 ? lanes::sum({{x, y}, {lanes::one(), -1}}, precision)
                              : lanes::sum({{x, power(y, degree, precision)}, {lanes::one(), -1}}, precision);
        if (!r.is_finite() || r.height() > -1) return lanes::indeterminate();
        const long height = r.height();
        const long shorter = std::max(precision + height, 24L);
        r = lanes::sum({{r, -1}}, shorter);
        if (degree > 1) r = multiply(r, lanes::reciprocal_of(degree, shorter), shorter);
        r.widen(2 * height + 1);
        y = lanes::sum({{y}, {y, r}}, precision);
    }
    return y;
}

}  // namespace antiquad::detail
