#pragma once
// Where the terms of a sum cancel, as those of e^x - 1 - x do near 0, its rectangles are far too wide to show that it
// is not 0. A Taylor polynomial with exact coefficients, plus a bound on the remainder, does not have that fault.

#include "bounds/context.hpp"

namespace antiquad::detail {

/// The forms hold in the Bernstein ellipses up to this log2 rho, whose semi-axes are below 1.5 lengths.
constexpr double taylor_forms_log2_rho = 2.45;

/// An expression that encloses e around the interval, with a Taylor form about `centre` for each sum that cancels.
/// The centre must be within a 16th of the length of the middle.
expr with_taylor_forms(expr e, expr centre, const interval_frame& frame, context& shared);

/// An equal expression, with such a form beside each exponent whose terms are steep but whose sum is not: the logarithm
/// of a product of huge powers, near its peak.
expr with_narrowed_exponents(expr e, const interval_frame& frame, context& shared);

}  // namespace antiquad::detail
