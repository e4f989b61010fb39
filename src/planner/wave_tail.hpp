#pragma once
// The integral of amplitude * wave from X to infinity is -F(X), where F = e^(i phase) phi is the one antiderivative
// whose phi does not oscillate. Once the phase turns often enough near X, collocation around X alone finds that phi.

#include <optional>

#include "bounds/envelope.hpp"
#include "bounds/segment.hpp"
#include "bounds/waves.hpp"

namespace antiquad::detail {

/// The formula as waves whose phases grow at least like a power of x.
std::optional<wave_sum> endless_waves(expr formula, envelope& far);

/// The next point at which to cut a tail: at twice its start, or sooner if one of the phases doubles its speed sooner.
expr next_cut(const segment& tail, const std::vector<expr>& phases);

/// Parts the smooth term from the waves, or sums the waves within `tolerance`. Nothing if the tail must start farther
/// out for that. Throws no_integral if a wave does not die down.
std::optional<examination> sum_wave_tail(const segment& tail, const wave_sum& sum, envelope& here, envelope& far,
                                         const magnitude& tolerance, context& shared);

}  // namespace antiquad::detail
