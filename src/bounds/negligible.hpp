#pragma once
// An exponential that is negligible on the real axis can still do harm. It may be huge just off the axis, as
// e^(-x^1000) is; it may carry a costly function, as in erf x; or it may keep a tail from being a series of powers.
// So does the remainder of an asymptotic series. Both are parted from the rest, and bounded on the axis alone.

#include <optional>
#include <vector>

#include "bounds/segment.hpp"

namespace antiquad::detail {

struct negligible_split {
    expr rest;        ///< The integrand without its negligible terms.
    magnitude bound;  ///< On the integral of the modulus of the difference.
};

/// `f` equals the segment's integrand, and keeps its domain. Nothing if it has no such parts.
std::optional<negligible_split> split_off_negligible(const segment& whole, expr f, context& shared);

/// Two segments over the whole one: the rest, and the difference with its bound.
std::vector<segment> apart(const segment& whole, expr f, const negligible_split& split);

}  // namespace antiquad::detail
