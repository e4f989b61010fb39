#pragma once
// The exponent range of a scalar type, and the precision of a single value. MPFR sets both at run time.

#include <antiquad/scalar/traits.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace antiquad::detail {

/// The least and the greatest exponent that frexp gives for a normal number, on the calling thread.
struct exponent_range {
    long least;
    long greatest;
};

template <real_scalar Real>
exponent_range exponents() {
    if constexpr (requires { scalar_traits<Real>::exponents(); }) {
        return scalar_traits<Real>::exponents();
    } else {
        return {std::numeric_limits<Real>::min_exponent, std::numeric_limits<Real>::max_exponent};
    }
}

/// The significand bits that x itself has.
template <real_scalar Real>
long bits_of([[maybe_unused]] const Real& x) {
    if constexpr (requires { scalar_traits<Real>::bits_of(x); }) {
        return scalar_traits<Real>::bits_of(x);
    } else {
        return precision_bits<Real>();
    }
}

template <class Real>
struct exponent_type_of {
    using type = int;
};

template <class Real>
requires requires { typename Real::backend_type::exponent_type; }
struct exponent_type_of<Real> {
    using type = typename Real::backend_type::exponent_type;
};

/// x 2^exponent.
template <real_scalar Real>
Real scaled(const Real& x, long exponent) {
    using std::ldexp;
    if constexpr (std::same_as<Real, double>) {  // Several times faster than the call.
        constexpr long bias = std::numeric_limits<double>::max_exponent - 1, fraction_bits = 52;
        if (-bias < exponent && exponent <= bias)
            return x * std::bit_cast<double>(std::int64_t{exponent + bias} << fraction_bits);
    }
    return ldexp(x, static_cast<typename exponent_type_of<Real>::type>(exponent));
}

/// The e with 2^(e - 1) <= |x| < 2^e, for a finite x that is not 0.
template <real_scalar Real>
long exponent_of(const Real& x) {
    using std::frexp;
    typename exponent_type_of<Real>::type exponent = 0;
    [[maybe_unused]] const Real fraction = frexp(x, &exponent);
    return exponent;
}

/// Underflow leaves any smaller number as uncertain as rounding leaves this one.
template <real_scalar Real>
Real underflow_threshold() {
    if constexpr (std::floating_point<Real>) return std::numeric_limits<Real>::min();
    const long lost_at_once = scalar_traits<Real>::is_multiprecision ? precision_bits<Real>() : 0;  // No subnormals.
    return scaled(Real(1), exponents<Real>().least - 1 + lost_at_once);
}

}  // namespace antiquad::detail
