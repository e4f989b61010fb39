#pragma once
// Two-sided bounds by powers of tau = x / X, for x >= X, and their arithmetic.

#include <optional>

#include "algebra/graph.hpp"

namespace antiquad::detail {

/// Describes v = e^exponent r, where low tau^low_power <= |r| <= high tau^high_power.
/// low = 0 and high = infinity stand for no bound.
struct growth {
    int sign = 0;  ///< 1 if v >= 0 throughout, -1 if v <= 0, else 0.
    magnitude low = {};
    rational low_power = 0;
    magnitude high = {};
    rational high_power = 0;
    expr exponent = {};  ///< Null for 0. Kept exact, so that exponentials cancel.

    /// Of any function with values in this ball.
    static growth within(const ball& range) { return {range.sign(), range.lower(), 0, range.upper(), 0}; }

    bool is_zero() const { return high.is_zero(); }
    bool never_vanishes() const { return sign != 0 && !low.is_zero(); }

    // These four ignore the exponent.
    bool is_bounded() const { return high.is_finite() && high_power <= 0; }
    bool decays() const { return is_zero() || (high.is_finite() && high_power < 0); }
    bool stays_above(long size) const { return never_vanishes() && low_power >= 0 && ball(low) >= size; }
    /// A ball that holds every value, if is_bounded().
    ball range() const;
};

growth operator*(const growth& a, const growth& b);

/// a + b, for equal exponents.
growth operator+(const growth& a, const growth& b);

/// |base|^p for a constant p, with the sign 1.
growth power_of_size(const growth& base, expr p);

/// A fraction with a small denominator that is no larger than x.
rational fraction_below(const magnitude& x);

}  // namespace antiquad::detail
