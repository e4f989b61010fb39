#pragma once
// An exponential that is negligible on the real axis may be huge just off it, as e^(-x^1000) is, and would keep every
// piece short. So it is parted from the rest, and bounded on the axis alone.

#include <optional>
#include <vector>

#include "bounds/segment.hpp"

namespace antiquad::detail {

/// The segment as two: the integrand with its negligible exponentials set to 0, and the difference, whose bound is
/// within the tolerance. Nothing if there are none, or the bound is larger.
std::optional<std::vector<segment>> without_negligible_terms(const segment& whole, const interval_frame& frame,
                                                             const magnitude& tolerance, context& shared);

}  // namespace antiquad::detail
