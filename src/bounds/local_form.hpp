#pragma once
// The behaviour of a formula at t = 0+, as a finite sum of t^exponent log^k t times an analytic function.

#include <vector>

#include "bounds/context.hpp"
#include "bounds/resolve.hpp"

namespace antiquad::detail {

struct local_term {
    expr exponent;  ///< A constant.
    int log_power;
    expr regular;  ///< Analytic at 0.
    /// Only from `find_twisted_form`: the term has the further factor cos(twist log t), or the sine.
    expr twist = {};
    bool is_sine = false;
};

struct local_form {
    enum class outcome {
        found,
        none,         ///< The singularity is of another kind: x^x, log log x, exp(-1/x).
        no_value,     ///< It divides by something that is 0 all along.
        wrong_branch  ///< A sign that holds at the sample does not hold next to 0.
    };
    outcome result = outcome::found;
    /// The form is that of f(u^q) q u^(q-1) in u: fractional powers inside a function become whole ones.
    long ramification = 1;
    /// No two terms have the same log_power and exponents a whole number apart. Where the exponent is negative,
    /// the regular part does not vanish at 0.
    std::vector<local_term> terms = {};
    conditions needs = {};
    bool has_rewritten_call = false;  ///< A function was at a singular point, or at infinity.
};

/// `formula` is in t, and must be resolved.
local_form find_local_form(const resolved_formula& formula, context& shared);

/// The form of e(u^q) alone, with no factor for the change of variable. No regular part vanishes at 0.
local_form local_form_of_part(expr e, context& shared);

}  // namespace antiquad::detail
