#pragma once
// Bounds on a segment that need no contour: from one ball, or from expansions on a ray that holds the segment.

#include <optional>

#include "bounds/asymptotics.hpp"
#include "bounds/segment.hpp"

namespace antiquad::detail {

class segment_sizes {
public:
    /// A finite segment uses a ray too if it is longer than `ray_ratio` times its distance from 0.
    segment_sizes(const segment& whole, const magnitude& ray_ratio, context& shared);

    ball values(expr e) const;
    magnitude supremum(expr e);
    /// Of the modulus.
    magnitude integral(expr e);
    /// The value at one point, the one nearest to 0 if there is a ray.
    ball sample(expr e) const;

private:
    expr mirrored(expr e) const;

    long bits_ = probe_bits;
    int side_ = 1;
    ball range_ = ball::indeterminate();
    magnitude length_ = magnitude::infinity();
    std::optional<asymptotics> ray_;
};

/// A quick bound on the integral of |f| over a finite segment; often infinite.
magnitude direct_bound(const segment& whole, context& shared);

}  // namespace antiquad::detail
