#pragma once
// Tails that repeat a shape which is not a finite sum of waves: |sin x| / x^2, or (x - floor x) / x^2. Whole periods
// are integrated, and their series is summed by Levin's u transformation.

#include <optional>
#include <vector>

#include "bounds/envelope.hpp"
#include "bounds/segment.hpp"

namespace antiquad::detail {

/// `functions` are the integrand's sines, cosines and floors, of linear arguments. Nothing if they have no common
/// period, or the sum does not reach `tolerance`; in that case `tail` is marked, to spare a second try.
/// Throws no_integral if the periods do not shrink fast enough.
std::optional<examination> sum_periodic_tail(segment& tail, const std::vector<expr>& functions, envelope& far,
                                             const magnitude& tolerance, context& shared);

}  // namespace antiquad::detail
