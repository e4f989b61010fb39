#pragma once
// Enclosures of constant expressions. Each node remembers its best one.

#include "algebra/graph.hpp"

namespace antiquad::detail {

/// A constant, computed with `bits` bits or more. Cancellation may leave it less accurate.
ball constant_at(expr constant, long bits);

/// A constant with `bits` accurate bits, unless it is zero or cancels beyond all the scales that occur in it.
ball accurate_constant(expr constant, long bits);

/// The most bits that `cancellation_limit` adds for the scales in a formula.
constexpr long deepest_cancellation = 240'000;

/// The precision past which more is not tried for a value that still looks like zero: twice `bits`, plus room for
/// several powers of the largest and smallest numbers in it.
long cancellation_limit(expr constant, long bits);

/// How many binary orders from 1 the numbers in an expression reach.
double largest_scale(expr e);

/// An inner integral that is a constant of e, or on which one of its constants rests. Null if there is none.
expr inner_integral_in(expr e);

/// A constant that is computed from a function of one variable, as a root or a mean is. It may differ from a simpler
/// one by as little as a part of the function is at `point`, so it takes on those scales, and the inner integrals too.
expr constant_from(expr function, const ball& point, std::function<ball(long bits)> compute, double least_scale = 0);

/// That limit for a value in which numbers `scale` binary orders from 1 occur.
long limit_for_scale(long bits, double scale);

/// The bits of the longest number that is written in the node itself.
double literal_scale(const node& source);

/// How many binary orders the value lies from 1; 0 if that is not known.
template <any_ball Ball>
double scale_of(const Ball& value) {
    return value.is_finite() && !value.contains_zero() ? std::abs(value.upper().log2()) : 0;
}

}  // namespace antiquad::detail
