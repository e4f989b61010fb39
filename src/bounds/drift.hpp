#pragma once
// Kinks and jumps without end that are not evenly spaced in x, as those of |J_0(x)| are not. They may be so in a phase:
// x plus a slow drift. Every identity here holds on the ray that it is given.

#include <vector>

#include "bounds/asymptotics.hpp"

namespace antiquad::detail {

/// c, if e is c x plus smaller terms; else null.
expr slope_far_out(expr e, asymptotics& ray);

/// Term by term, so that each term can cancel.
expr each_term_times(expr sum, expr factor);

/// Whether the phase is smooth in the region, and its slope is within 1/16 of 1.
bool drifts_slowly(expr phase, asymptotics& region);

struct phased_formula {
    /// The same formula, with A cos t + B sin t as M cos(t - atan(B / A)) where its zeros are singular points.
    expr formula;
    /// The phases in which its singular points are evenly spaced, and that drift slowly far out. No two differ by a
    /// constant.
    std::vector<expr> phases;
};

phased_formula with_phases_shown(expr formula, asymptotics& ray, asymptotics& far);

/// For a formula with a kink or jump where a wave crosses a moving level, as |sin x + 1/x| has: three terms that add up
/// to it almost everywhere. One lacks that kink, and the others jump at the upward and the downward crossings. Else
/// none.
std::vector<expr> parted_at_crossings(expr formula, asymptotics& ray);

}  // namespace antiquad::detail
