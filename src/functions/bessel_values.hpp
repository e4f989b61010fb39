#pragma once
// Enclosures of the Bessel functions. A sign of -1 stands for J or Y, and 1 for I or K.

#include "balls/ball.hpp"

namespace antiquad::detail {

/// J_v(u) / (u/2)^v, or the same of I.
complex_ball bessel_regular(int sign, const complex_ball& order, const complex_ball& u);
/// Its derivative in the order, at a whole order.
complex_ball bessel_by_order(int sign, long n, const complex_ball& u);
complex_ball bessel_second_kind(int sign, const complex_ball& order, const complex_ball& u);
/// sqrt(2 pi u) e^-u I_v(u), in the right half-plane.
complex_ball bessel_i_scaled(const complex_ball& order, const complex_ball& u);

}  // namespace antiquad::detail
