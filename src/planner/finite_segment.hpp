#pragma once

#include "bounds/segment.hpp"

namespace antiquad::detail {

/// Makes a piece of a finite segment, with whatever factor fits, or splits it where the difficulty is.
/// `tolerance` is the absolute accuracy that the piece will be solved to. Throws no_integral.
examination examine_finite(const segment& whole, const magnitude& tolerance, context& shared);

}  // namespace antiquad::detail
