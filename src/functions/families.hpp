#pragma once
// The families, each in a file of its own, and the records that one family borrows from another.

#include "algebra/constants.hpp"
#include "balls/intervals.hpp"
#include "functions/catalogue.hpp"
#include "functions/regions.hpp"

namespace antiquad::detail {

function_family constant_family();
function_family logarithm_family();
function_family circular_family();
function_family hyperbolic_family();
function_family piecewise_family();
function_family error_family();
function_family gamma_family();
function_family zeta_family();
function_family bessel_family();
function_family airy_family();
function_family kummer_family();
function_family elliptic_family();
function_family lambert_family();
function_family complex_family();

extern const function_record euler_fn, asin_fn, atan_fn, sinh_fn, cosh_fn, asinh_fn, gamma_fn, lgamma_fn;

/// (a, b, z): z^a U(a, b, z), which tends to 1 as z grows. Most special functions are made of it far out.
extern const function_record kummer_scaled_fn;
/// (a, b, z): P and Q, where that function is P + iQ at -iz, and P - iQ at iz.
extern const function_record kummer_even_fn, kummer_odd_fn;
/// (a, b, z): its mean on the two sides of the cut at -z, continued to Re z > 0. It goes with a growing exponential.
extern const function_record kummer_mirrored_fn;

/// An asymptotic series in 1/u alone gives so many bits beyond this u.
inline ball asymptotic_threshold(long bits) { return 40 + bits / 2; }

inline bool is_number(expr e, const rational& value) { return e->is_number() && e->value == value; }

/// Polynomials in the argument of a call, from their coefficients, the lowest first.
linear_equation equation_from(expr call, std::initializer_list<std::initializer_list<rational>> coefficients);

}  // namespace antiquad::detail
