#pragma once
// Rewrites a formula for one stretch of the real line, into a form that is analytic and bounds well there.

#include <functional>
#include <vector>

#include "bounds/context.hpp"
#include "bounds/guards.hpp"

namespace antiquad::detail {

/// Where the rewriting is meant for.
struct stretch {
    ball sample;             ///< An exact point within it, which decides the choices.
    std::vector<ball> ends;  ///< Points at which an argument must be large too, for large-argument forms to be used.
    long bits = probe_bits;  ///< Enough to hold these points.
    /// If given, it settles each sign at once, and a rewriting that needs a sign which it denies is not made.
    std::function<bool(expr)> is_positive_throughout = {};
    bool is_loose = false;  ///< The usual forms were bounded badly here, so longer ones are worth their cost.
};

struct resolved_formula {
    expr value;
    conditions needs;  ///< `value` equals the formula on any interval around the sample where these hold.
};

/// Replaces piecewise functions by the branch that holds at the sample; moves the poles of special functions into
/// denominators; takes the dominant exponential out of sums that are divided by; and writes special functions
/// of a large argument by waves or exponentials. Throws outside_domain if the formula has no value at the sample.
resolved_formula resolve(expr formula, const stretch& where, context& shared);

/// The same for the constants within a formula, once. Throws outside_domain if one has no value.
expr resolve_constants(expr formula, context& shared);

}  // namespace antiquad::detail
