#pragma once
// Elementary functions of lanes, with rigorous radii. Each is indeterminate if any lane is outside its real domain, or
// too near its edge, or too large for the method: the caller then turns to Arb.

#include "balls/lanes.hpp"

namespace antiquad::detail {

lanes exp(const lanes& x, long bits);
lanes log(const lanes& x, long bits);
lanes cos(const lanes& x, long bits);
lanes sin(const lanes& x, long bits);
void sine_and_cosine(lanes& sine, lanes& cosine, const lanes& x, long bits);
lanes atan(const lanes& x, long bits);
lanes asin(const lanes& x, long bits);
lanes sinh(const lanes& x, long bits);
lanes cosh(const lanes& x, long bits);
lanes asinh(const lanes& x, long bits);

/// x^n, for n >= 1.
lanes power(const lanes& x, long n, long bits);
/// x^(-1/degree). Needs x > 0 unless the degree is 1.
lanes inverse_root(const lanes& x, long degree, long bits);

}  // namespace antiquad::detail
