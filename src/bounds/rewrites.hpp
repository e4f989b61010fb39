#pragma once
// Identities that show how a function behaves at a pole, at a branch point, or for a large argument.
// Each returns an expression equal to the one that it is given.

#include <functional>

#include "algebra/graph.hpp"

namespace antiquad::detail {

/// base^exponent by exp and log. A number added in the exponent stays a power: x^(x-1) is exp(x log x) / x.
expr as_exponential(expr base, expr exponent);

/// sinh or cosh by exp.
expr as_exponentials(expr function);

/// Past this exponent, one term of a sum of exponentials is worth taking out.
constexpr long dominant_exponent = 5;

/// a + b e^u as e^u (a e^-u + b), when that term is the largest and u is far from 0. A rectangle around e^u holds
/// zero as soon as Im u spans a turn; one around 1 + (something small) never does.
/// `value` gives the value of a subexpression at a typical point.
expr with_dominant_exponential_out(expr e, const std::function<ball(expr)>& value);

/// gamma, lgamma or digamma at u by the same function at u + 1, or at 1 - u.
expr gamma_shifted(expr function);
expr gamma_reflected(expr function);

/// The terms of e that depend on the variable.
expr varying_part(expr e);

/// gamma, lgamma or digamma at u = v + c by Stirling's formula, for u > 0 and a varying part v > 0. The large terms
/// are written in v alone, so that they cancel between functions whose arguments differ by a constant.
expr gamma_by_stirling(expr function);

/// Bessel's J or Y, or Ai on the negative axis, by sines, cosines and Hankel's P and Q. `size` is |u|.
expr as_wave(expr function, expr size);

/// K, I, Ai, erfc or zeta for a large positive argument, or I for a large one, as an exponential times a function
/// that tends to 1. `size` is |u|.
expr as_scaled(expr function, expr size);

/// atan, asinh, acosh or erf in terms that vanish as u grows with the given sign. Null for other functions.
expr for_large_argument(expr function, int sign);

/// asin at u = side; acosh and the elliptic integrals at 1; Bessel's Y and K at 0: by roots, powers and logarithms
/// times functions that are analytic there. Null for other functions.
expr at_branch_point(expr function, int side);

}  // namespace antiquad::detail
