#pragma once
// Equal forms of steep sums and products, whose rectangles are far tighter on one stretch.

#include <functional>

#include "algebra/elementary.hpp"

namespace antiquad::detail {

/// Each factor a + b e^u as e^u (a e^-u + b), when that term is the largest and u is far from 0. A rectangle around e^u
/// holds zero as soon as Im u spans a turn; one around 1 + (something small) never does.
expr with_largest_exponential_out(expr e, stretch_view& view);

/// Huge powers that balance are bounded through the sum of their logarithms.
expr with_huge_powers_joined(expr e, stretch_view& view, const std::function<bool(expr)>& may_stay_at_zero);

}  // namespace antiquad::detail
