#include "balls/box.hpp"

#include <numbers>

namespace antiquad::detail {
namespace {

constexpr double largest_box_exponent = 700;

interval squared(interval x) { return interval::outwards(x.lower() * x.lower(), x.upper() * x.upper()); }

box times_i(const box& z) { return {-z.imaginary, z.real}; }
box over_i(const box& z) { return {z.imaginary, -z.real}; }

/// The cosines and sines of these angles. They are monotone but at multiples of a quarter turn.
box on_unit_circle(interval angle) {
    constexpr double quarters = 2 / std::numbers::pi;
    if (!(angle.high - angle.low < 7 && angle.upper() < 0x1p40)) return {{-1, 1}, {-1, 1}};
    const double c = std::cos(angle.low), s = std::sin(angle.low), d = std::cos(angle.high), t = std::sin(angle.high);
    box result{interval::outwards(std::min(c, d), std::max(c, d)), interval::outwards(std::min(s, t), std::max(s, t))};
    const interval turns = interval::outwards(angle.low * quarters, angle.high * quarters);
    for (auto k = static_cast<long>(std::ceil(turns.low)); static_cast<double>(k) <= turns.high; ++k) {
        interval& part = (k & 1) == 0 ? result.real : result.imaginary;
        if ((k & 2) == 0) {
            part.high = 1;
        } else {
            part.low = -1;
        }
    }
    return result;
}

/// The least upper bound of x / (x^2 + y^2) on a rectangle without 0. For each y it peaks at x = |y|.
double highest_of_inverse(interval x, interval y) {
    const auto at = [](double u, double v) { return u / (u * u + v * v); };
    if (x.high > 0) return at(std::clamp(y.lower(), std::max(x.low, 0.0), x.high), y.lower());
    return std::max(at(x.low, y.upper()), at(x.high, y.upper()));
}

bool is_near_zero(const box& z) { return z.real.lower() + z.imaginary.lower() < 0x1p-480; }

box inverse(const box& z) {
    if (is_near_zero(z)) return box::indeterminate();
    const interval x = z.real, y = z.imaginary;
    return {interval::outwards(-highest_of_inverse(-x, y), highest_of_inverse(x, y)),
            interval::outwards(-highest_of_inverse(y, x), highest_of_inverse(-y, x))};
}

}  // namespace

interval interval::of(const ball& x) {
    if (!x.is_finite()) return {NAN, NAN};
    const double middle = x.to_double();
    const double radius = std::abs(middle) * 0x1p-51 + mag_get_d(arb_radref(x.get()));
    return std::isfinite(radius) ? outwards(middle - radius, middle + radius) : box::out_of_range().real;
}

ball interval::to_ball() const {
    if (!is_finite()) return ball::indeterminate();
    const double middle = low / 2 + high / 2;
    return ball::from_double(middle).widened(magnitude(std::max(high - middle, middle - low) * (1 + 0x1p-50)));
}

double box::upper() const {
    return std::sqrt(real.upper() * real.upper() + imaginary.upper() * imaginary.upper()) * (1 + 0x1p-47) + 0x1p-500;
}

box exp(const box& z) {
    if (z.real.high > largest_box_exponent) return box::out_of_range();
    return interval::outwards(std::exp(z.real.low), std::exp(z.real.high)) * on_unit_circle(z.imaginary);
}

/// Off the cut, the angle is least and greatest at corners.
box log(const box& z) {
    const interval x = z.real, y = z.imaginary;
    if (is_near_zero(z) || (x.low <= 0 && y.lower() == 0)) return box::indeterminate();
    const interval norm = squared(x) + squared(y);
    const auto highest_angle = [](interval u, interval v) {
        if (v.high < 0) return std::atan2(u.high > 0 ? v.high : v.low, u.high);
        return std::atan2(u.low > 0 ? v.high : v.low, u.low);
    };
    return {interval::outwards(std::log(norm.low) / 2, std::log(norm.high) / 2),
            interval::outwards(-highest_angle(x, -y), highest_angle(x, y))};
}

/// sin(x + iy) = sin x cosh y + i cos x sinh y
box sin(const box& z) {
    const interval y = z.imaginary;
    if (y.upper() > largest_box_exponent) return box::out_of_range();
    const box circle = on_unit_circle(z.real);
    return {circle.imaginary * interval::outwards(std::cosh(y.lower()), std::cosh(y.upper())),
            circle.real * interval::outwards(std::sinh(y.low), std::sinh(y.high))};
}

/// cos(x + iy) = cos x cosh y - i sin x sinh y
box cos(const box& z) {
    const interval y = z.imaginary;
    if (y.upper() > largest_box_exponent) return box::out_of_range();
    const box circle = on_unit_circle(z.real);
    return {circle.real * interval::outwards(std::cosh(y.lower()), std::cosh(y.upper())),
            -circle.imaginary * interval::outwards(std::sinh(y.low), std::sinh(y.high))};
}

box sinh(const box& z) { return over_i(sin(times_i(z))); }
box cosh(const box& z) { return cos(times_i(z)); }

/// (log(1 + iz) - log(1 - iz)) / 2i
box atan(const box& z) {
    const box one{{1, 1}};
    const box left = log(one + times_i(z));
    const box right = log(one - times_i(z));
    if (left.is_indeterminate() || right.is_indeterminate()) return box::indeterminate();
    return interval{0.5, 0.5} * over_i(left - right);
}

box power(const box& z, interval exponent) {
    const box logarithm = log(z);
    return logarithm.is_indeterminate() ? logarithm : exp(exponent * logarithm);
}

/// Each product of rectangles overestimates by up to sqrt(2). In polar form only the last step does.
box integer_power(const box& z, long n) {
    if (n == 1) return z;
    if (n == -1) return inverse(z);
    if (n == 2) return {squared(z.real) - squared(z.imaginary), interval{2, 2} * z.real * z.imaginary};
    if (std::abs(n) <= 4) {
        const box part = integer_power(z, n < 0 ? -1 : 2);
        if (!part.is_in_range()) return part;
        return n < 0 ? integer_power(part, -n) : n == 3 ? part * z : integer_power(part, 2);
    }
    const auto exponent = static_cast<double>(n);
    if (is_near_zero(z)) {
        if (n < 0) return box::indeterminate();
        const double bound = std::pow(z.upper(), exponent);
        return {interval::outwards(-bound, bound), interval::outwards(-bound, bound)};
    }
    const bool flips = z.real.high < 0;
    const box value = power(flips ? box{-z.real, -z.imaginary} : z, {exponent, exponent});
    return flips && n % 2 != 0 ? box{-value.real, -value.imaginary} : value;
}

}  // namespace antiquad::detail
