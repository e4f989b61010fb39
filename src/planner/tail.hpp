#pragma once
// Segments that reach infinity. Every end without a local form becomes one, by a change of variable.

#include "bounds/segment.hpp"

namespace antiquad::detail {

struct tail_tolerance {
    magnitude now;    ///< What this pass asks of the tail.
    magnitude final;  ///< What the last pass is likely to ask, for work that would be dear to do twice.
};

/// Maps the tail to a finite segment, bounds it, sums it, or cuts a finite part off it. Throws no_integral.
examination examine_tail(const segment& tail, const tail_tolerance& tolerance, context& shared);

/// Whether the integrand holds a wave or a staircase whose argument grows at least like a power.
bool oscillates_for_ever(const segment& tail, context& shared);

}  // namespace antiquad::detail
