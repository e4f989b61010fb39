#pragma once
// Makes a fast phase linear by a change of variable, so that its wave can be factored out: u = x^2 for cos(1e9 x^2).

#include <optional>
#include <vector>

#include "bounds/asymptotics.hpp"
#include "bounds/segment.hpp"

namespace antiquad::detail {

/// For a phase that turns very often on the segment and is led by a power or an exponential of a linear function:
/// the segment in that variable, or its two parts if the centre of the power lies inside. Nothing for other phases.
/// `formula` is the integrand, resolved for the segment.
std::optional<std::vector<segment>> straightened(const segment& whole, expr formula, const interval_frame& frame,
                                                 context& shared);

/// The same for a tail and a phase that grows without end. A phase like x e^x becomes u log u, which is linear enough.
std::optional<segment> straightened_tail(const segment& tail, expr phase, asymptotics& far, context& shared);

}  // namespace antiquad::detail
