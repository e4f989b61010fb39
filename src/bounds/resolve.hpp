#pragma once
// Rewrites a formula for one stretch of the real line, into a form that is analytic and bounds well there.

#include <stdexcept>
#include <vector>

#include "bounds/context.hpp"

namespace antiquad::detail {

/// Thrown where a formula has no real value. what() is a clause: "it takes the logarithm of a negative number".
class outside_domain : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Where the rewriting is meant for.
struct stretch {
    ball sample;             ///< An exact point within it, which decides the choices.
    std::vector<ball> ends;  ///< Points at which an argument must be large too, for large-argument forms to be used.
    long bits = probe_bits;  ///< Enough to hold these points.
    bool keeps_jumps = false;
};

struct resolved_formula {
    expr value;
    /// `value` equals the formula on any interval around the sample where all of these stay positive.
    std::vector<expr> positive = {};
};

/// Replaces abs, sign and floor by the branch that holds at the sample; moves the poles of the gamma functions into
/// denominators; takes the dominant exponential out of sums that are divided by; and writes special functions
/// of a large argument by waves or exponentials. Throws outside_domain if the formula has no value at the sample.
resolved_formula resolve(expr formula, const stretch& where, context& shared);

/// The same for the constants within a formula, once. Throws outside_domain if one has no value.
expr resolve_constants(expr formula, context& shared);

}  // namespace antiquad::detail
