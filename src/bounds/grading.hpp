#pragma once

#include "bounds/segment.hpp"

namespace antiquad::detail {

struct graded_segment {
    segment part;
    bool is_well_formed;  ///< If not, a shorter segment may bound better.
};

/// The whole segment, as old = centre + (far - centre) e^-s from s = 0, where `far` is its end away from the centre.
/// If the centre is its other end, the result is a tail. What cancels at the centre is given a form that does not.
graded_segment graded_towards(const segment& old, expr centre, context& shared);

}  // namespace antiquad::detail
