#pragma once
// What every family's file needs, and the records that one family borrows from another.

#include "algebra/constants.hpp"
#include "balls/intervals.hpp"
#include "functions/catalogue.hpp"
#include "functions/forms.hpp"
#include "functions/regions.hpp"

namespace antiquad::detail {

extern const function_record euler_fn, asin_fn, atan_fn, sinh_fn, cosh_fn, asinh_fn, gamma_fn, lgamma_fn, digamma_fn;
extern const function_record zeta_fn, hurwitz_fn, hyp2f1_fn, ellipk_fn, ellipe_fn, besseljzero_fn;
extern const function_record rgamma_fn;  ///< 1 / Gamma, which is entire
/// (v, u): J_v(u) / (u/2)^v, and the same of I. They are entire.
extern const function_record j_regular_fn, i_regular_fn;
/// The hypergeometric functions divided by Gamma of their lower parameter, so that they are entire in every parameter.
extern const function_record hyp1f1_regular_fn, hyp2f1_regular_fn;

/// (a, b, z): z^a U(a, b, z), which tends to 1 as z grows. Most special functions are made of it far out.
extern const function_record kummer_scaled_fn;
/// (a, b, z): P and Q, where that function is P + iQ at -iz, and P - iQ at iz.
extern const function_record kummer_even_fn, kummer_odd_fn;
/// (a, b, z): its mean on the two sides of the cut at -z, continued to Re z > 0. It goes with a growing exponential.
extern const function_record kummer_mirrored_fn;

}  // namespace antiquad::detail
