#pragma once
// Enclosures of the Bessel-like functions of `op`. A sign of -1 stands for J, and 1 for I.

#include "algebra/graph.hpp"

namespace antiquad::detail {

complex_ball bessel_regular(int sign, const complex_ball& order, const complex_ball& u);
complex_ball bessel_by_order(int sign, long n, const complex_ball& u);
complex_ball bessel_second_kind(op function, const complex_ball& order, const complex_ball& u);

// For a large argument in the right half-plane.
complex_ball kummer_scaled(const complex_ball& a, const complex_ball& b, const complex_ball& z);
complex_ball bessel_amplitude(const complex_ball& order, const complex_ball& z);
complex_ball bessel_i_scaled(const complex_ball& order, const complex_ball& u);
complex_ball hankel(op function, const complex_ball& order, const complex_ball& u);

}  // namespace antiquad::detail
