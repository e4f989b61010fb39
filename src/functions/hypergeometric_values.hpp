#pragma once
// Enclosures of the hypergeometric functions. "Regular" ones are divided by Gamma of their lower parameter.

#include "algebra/function.hpp"

namespace antiquad::detail {

complex_ball hyp0f1_regular(complex_arguments a);
complex_ball hyp1f1_regular(complex_arguments a);
complex_ball hyp2f1_regular(complex_arguments a);
complex_ball hyperu(complex_arguments a);

/// For the arguments (k, a..., c, z): derivative k in z of sum_j T'_j(0) z^j, where
/// T_j(t) = (a + t)_j ... / ((c + t)_j (1 + t)_j).
complex_ball logarithmic_companion(complex_arguments a);
/// Its record for two upper parameters. The elliptic integrals use it too.
extern const function_record hyp2f1_log_fn;

}  // namespace antiquad::detail
