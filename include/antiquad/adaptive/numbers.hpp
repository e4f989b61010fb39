#pragma once
// Small helpers on scalars for the adaptive integrator of callables.

#include <antiquad/scalar/range.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>
#include <string>

namespace antiquad::detail::adaptive {

// For the built-in types. The others are served by argument-dependent lookup.
using std::abs, std::cos, std::exp2, std::floor, std::fma, std::isfinite, std::isinf, std::isnan, std::isnormal,
    std::ldexp, std::log, std::log1p, std::log2, std::pow, std::round, std::sin, std::sqrt;

template <real_scalar Real>
Real infinity() {
    return Real(std::numeric_limits<double>::infinity());
}

template <real_scalar Real>
Real not_a_number() {
    return Real(std::numeric_limits<double>::quiet_NaN());
}

template <real_scalar Real>
Real power_of_two(long exponent) {
    return scaled(Real(1), exponent);
}

/// log2 |x|, whatever its exponent; -infinity for 0.
template <real_scalar Real>
double log2_magnitude(const Real& x) {
    if constexpr (std::same_as<Real, double> || std::same_as<Real, float>) {
        return std::log2(std::abs(static_cast<double>(x)));
    } else {
        const long exponent = x != 0 && isfinite(x) ? exponent_of(x) : 0;
        return static_cast<double>(exponent) + std::log2(std::abs(static_cast<double>(scaled(x, -exponent))));
    }
}

/// The greatest e for which 2^e and 2^-e are sampled: short of the ends of the range, and in a type of huge range
/// no further than a sine can be taken quickly.
template <real_scalar Real>
long sampled_range() {
    constexpr long affordable = 1L << 17;
    const exponent_range range = exponents<Real>();
    const long in_range = std::min(-range.least, range.greatest);
    return std::min(in_range - in_range / 32, std::max(affordable, 32 * precision_bits<Real>()));
}

/// Whether a function that drops to 0 at x has more likely overflowed within, as 1 / (x * x) does, than jumped.
/// That allows for powers up to the twelfth.
template <real_scalar Real>
bool may_overflow_at(const Real& x) {
    return abs(x) > power_of_two<Real>(std::max(exponents<Real>().greatest / 12, precision_bits<Real>() / 2));
}

/// Whether a length is too small to work with: near underflow or, in a type of huge range, below epsilon^32.
template <real_scalar Real>
bool vanishes(const Real& length, const Real& against) {
    return length < underflow_threshold<Real>() || length <= scaled(against, -32 * precision_bits<Real>());
}

/// base^exponent for base >= 0, without the cost of pow for the commonest exponents.
template <real_scalar Real>
Real power(const Real& base, const Real& exponent) {
    if (exponent == 0) return Real(1);
    if (exponent == -1) return 1 / base;
    if (2 * exponent == -1) return 1 / sqrt(base);
    if (2 * exponent == 1) return sqrt(base);
    return pow(base, exponent);
}

/// value base^exponent, even where the power alone would overflow or underflow.
template <real_scalar Real>
Real times_power(const Real& value, const Real& base, const Real& exponent) {
    if (const Real whole = power(base, exponent); isnormal(whole)) return value * whole;
    const Real root = pow(base, Real(exponent / 4));
    return Real(Real(Real(value * root) * root) * root) * root;
}

/// sqrt(a^2 + b^2), without squaring either.
template <real_scalar Real>
Real modulus(const Real& a, const Real& b) {
    const Real large = std::max<Real>(abs(a), abs(b)), small = std::min<Real>(abs(a), abs(b));
    if (small == 0 || isinf(large)) return abs(a) + abs(b);
    const Real ratio = small / large;
    return large * sqrt(1 + ratio * ratio);
}

/// a b - product, exactly, where `product` is a b rounded. Without a fused operation it is Dekker's method.
template <real_scalar Real>
Real product_error(const Real& a, const Real& b, const Real& product) {
    if constexpr (requires { requires scalar_traits<Real>::lacks_fma; }) {
        const auto upper_half = [](const Real& x) -> Real {
            const Real spread = x * (power_of_two<Real>((precision_bits<Real>() + 1) / 2) + 1);
            return spread - Real(spread - x);
        };
        const Real a_high = upper_half(a), a_low = a - a_high, b_high = upper_half(b), b_low = b - b_high;
        return Real(Real(Real(a_high * b_high - product) + a_high * b_low) + a_low * b_high) + a_low * b_low;
    } else {
        return fma(a, b, Real(-product));
    }
}

/// Neumaier's summation, whose error does not grow with the number of terms.
template <real_scalar Real>
class compensated_sum {
public:
    void add(const Real& term) {
        const Real total = sum_ + term;
        lost_ += abs(sum_) >= abs(term) ? Real((sum_ - total) + term) : Real((term - total) + sum_);
        sum_ = total;
    }
    Real value() const { return sum_ + lost_; }

    /// What value() loses to rounding.
    Real rest() const {
        const Real total = value();
        return abs(sum_) >= abs(lost_) ? Real((sum_ - total) + lost_) : Real((lost_ - total) + sum_);
    }

private:
    Real sum_ = 0;
    Real lost_ = 0;
};

template <real_scalar Real>
[[gnu::cold]] std::string describe_place(const Real& x) {
    std::ostringstream text;
    text.precision(15);
    text << "x = " << x;
    return text.str();
}

}  // namespace antiquad::detail::adaptive
