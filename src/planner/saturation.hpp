#pragma once
// Functions like erf come exponentially near a constant. Beyond that point the difference is negligible.

#include <vector>

#include "bounds/segment.hpp"

namespace antiquad::detail {

/// The points well inside the segment at which such a function takes its far form, in order.
std::vector<expr> saturation_points(expr formula, const interval_frame& frame, context& shared);

}  // namespace antiquad::detail
