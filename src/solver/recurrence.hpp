#pragma once
// The recurrence that a linear system gives for the Taylor coefficients of its states and outputs on one disc.
// docs/solver.md states its error bounds.

#include <optional>
#include <vector>

#include "algebra/linear_system.hpp"

namespace antiquad::detail {

/// In powers of w, where t = centre + radius w. Coefficient n of each sequence obeys
///
///     (divisor.at_zero + divisor.slope n) y_n = sum over the taps of constant (at_zero + slope n) source_(n - lag).
struct recurrence {
    struct linear_integer {
        rational at_zero;
        rational slope;
    };
    struct tap {
        std::size_t source;
        long lag;
        linear_integer factor;
        expr constant = {};  ///< Null for 1.
        double constant_bound = 1;
    };
    struct sequence {
        linear_integer divisor;  ///< Its slope is positive for a state. For an output it is 0, and at_zero positive.
        std::vector<tap> taps = {};
        long pole_order = 0;  ///< An output's function is w^-pole_order times its series.
    };

    rational centre;
    rational radius;
    /// Those of the system's states, and then those of its outputs.
    std::vector<sequence> sequences = {};
    std::size_t state_count = 0;
    /// The sequences in an order in which a tap without lag looks only back.
    std::vector<std::size_t> order = {};
    long longest_lag = 1;

    /// For all indices from n on: a bound on the sum of |taps| over the divisor, for every state, and for the taps of
    /// every output on itself. n may be infinite. If this is below 1, the series converge for |w| <= 1.
    double contraction(double n) const;

    /// Estimates for coefficients that start near 1 and are needed down to 2^-bits.
    struct forecast {
        double terms;
        double growth_bits;  ///< How far the coefficients, and their errors, may rise before they fall.
    };
    forecast foresee(double bits) const;
};

/// What `contraction` tends to, estimated from the denominators alone, at a small part of the cost of the recurrence.
double foreseen_contraction(const linear_system& system, double centre, double radius);

/// Nothing if the centre is a singular point of a kind that the recurrence cannot start from.
std::optional<recurrence> recurrence_on(const linear_system& system, const rational& centre, const rational& radius);

}  // namespace antiquad::detail
