#pragma once
// Enclosures of Hurwitz's zeta function, and its expansion by the Euler-Maclaurin formula.
//
// The scaled function is Z(s, w) = (s - 1) w^(s - 1) zeta(s, w + h), which tends to 1. If it is `centred`, h is 1/2,
// and otherwise 0.

#include "algebra/function.hpp"

namespace antiquad::detail {

complex_ball hurwitz_zeta(const complex_ball& s, const complex_ball& a);
/// Derivative k in s of zeta(s, a) - 1 / (s - 1), where s may be wide.
complex_ball hurwitz_regular(long k, const complex_ball& s, const complex_ball& a);
/// a^s zeta(s, a), for Re s > 2 and a > 0.
complex_ball zeta_scaled(const complex_ball& a, const complex_ball& s);
complex_ball hurwitz_scaled(const complex_ball& s, bool is_centred, const complex_ball& w);

/// The series of Z in 1/w, for |w| >= least and cos(arg(w) / 2) >= cosine.
asymptotic_series hurwitz_series(expr s, bool is_centred, int terms, const ball& least, const ball& cosine);

}  // namespace antiquad::detail
