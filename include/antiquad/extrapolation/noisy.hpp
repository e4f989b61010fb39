#pragma once

#include <antiquad/scalar/range.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace antiquad::detail {

/// A value with a running bound on what rounding and the uncertainty of the inputs have done to it.
template <real_scalar Real>
struct noisy {
    Real value;
    Real noise;

    /// The result of one operation, whose own rounding joins the noise that it inherits.
    static noisy after_rounding(const Real& value, const Real& inherited = 0) {
        using std::abs;
        return {value, inherited + abs(value) * epsilon<Real>()};
    }
    /// A number from the caller, which is right only to the precision at which it was made.
    static noisy given(const Real& value, const Real& uncertainty = 0) {
        using std::abs;
        const long bits = std::min(bits_of(value), precision_bits<Real>());
        return {value, uncertainty + scaled<Real>(abs(value), 1 - bits)};
    }
    static noisy missing() { return {std::numeric_limits<Real>::quiet_NaN(), std::numeric_limits<Real>::infinity()}; }

    [[nodiscard]] bool exists() const {
        using std::isfinite;
        return isfinite(value) && isfinite(noise);
    }
    [[nodiscard]] Real magnitude() const {
        using std::abs;
        return abs(value);
    }
    /// The largest magnitude that the noise allows.
    [[nodiscard]] Real upper() const { return magnitude() + noise; }
    [[nodiscard]] bool exceeds(int bound) const { return value - noise > bound; }
    [[nodiscard]] bool may_be_zero() const { return magnitude() <= noise; }

    friend noisy operator+(const noisy& a, const noisy& b) {
        return after_rounding(a.value + b.value, a.noise + b.noise);
    }
    friend noisy operator-(const noisy& a, const noisy& b) {
        return after_rounding(a.value - b.value, a.noise + b.noise);
    }
    friend noisy operator*(const noisy& a, const noisy& b) {
        return after_rounding(a.value * b.value, a.noise * b.magnitude() + b.noise * (a.magnitude() + a.noise));
    }
    /// Missing where the divisor may be zero.
    friend noisy operator/(const noisy& a, const noisy& b) {
        using std::abs;
        if (b.may_be_zero()) return missing();
        const Real quotient = a.value / b.value;
        return after_rounding(quotient, (a.noise + abs(quotient) * b.noise) / (b.magnitude() - b.noise));
    }
};

template <real_scalar Real>
using noisy_column = std::vector<noisy<Real>>;

/// The last difference of a column for age 0, the one before it for age 1, and so on.
template <real_scalar Real>
noisy<Real> step_of(const noisy_column<Real>& column, std::size_t age) {
    return column[column.size() - 1 - age] - column[column.size() - 2 - age];
}

template <real_scalar Real>
noisy<Real> step_ratio(const noisy_column<Real>& column, std::size_t age) {
    return step_of(column, age) / step_of(column, age + 1);
}

/// t = 1 / (1 - |ratio of steps|), the number of steps in which they fall by e. It is constant for steps like q^n, and
/// grows by 1/p a step for steps like n^-p.
template <real_scalar Real>
noisy<Real> decay_length(const noisy_column<Real>& column, std::size_t age) {
    const noisy<Real> ratio = step_ratio(column, age), one{1, 0};
    return one / (one - noisy<Real>{ratio.magnitude(), ratio.noise});
}

}  // namespace antiquad::detail
