#pragma once
// Functions like erf come exponentially near a constant. Beyond that point the constant is integrated by itself, and
// what is left is a segment of its own, which is seldom large enough to be examined.

#include <vector>

#include "bounds/resolve.hpp"
#include "bounds/segment.hpp"

namespace antiquad::detail {

/// The points well inside the segment at which such a function takes its far form, in order.
std::vector<expr> saturation_points(expr formula, const interval_frame& frame, context& shared);

/// Two segments over the whole one, whose integrands add up to the formula: one with cheap functions alone, and one
/// that is negligible beside it. Empty if there are no such.
std::vector<segment> with_negligible_part_apart(const segment& whole, const resolved_formula& formula,
                                                const interval_frame& frame, context& shared);

}  // namespace antiquad::detail
