#pragma once

#include "bounds/segment.hpp"

namespace antiquad::detail {

struct reformed_segment {
    segment part;
    bool is_well_formed;  ///< If not, a shorter segment may bound better.
    bool has_new_form;
};

/// The segment in its distance from `centre`, which is an end or outside. What cancels at the centre is given a form
/// that does not.
reformed_segment by_distance_from(const segment& old, expr centre, context& shared);

/// The whole segment, as old = centre + (far - centre) e^-s from s = 0, where `far` is its end away from the centre.
/// If the centre is its other end, the result is a tail.
reformed_segment graded_towards(const segment& old, expr centre, context& shared);

}  // namespace antiquad::detail
