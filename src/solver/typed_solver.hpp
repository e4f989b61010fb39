#pragma once
// Runs the solver templates on one piece, in double, float128 or MPFR.

#include <antiquad/formula/text.hpp>

#include <vector>

#include "bounds/piece.hpp"

namespace antiquad::detail {

/// The significand bits of double or float128.
long bits_of_type(formula::scalar_type type);

/// The integrals to each cut and to the end, from n correctly rounded samples, with `bits` bits if the type is MPFR.
/// They are exact balls with no claim to accuracy, or indeterminate after an overflow.
std::vector<ball> solve_in_type(formula::scalar_type type, long bits, const piece& part, std::size_t n,
                                const std::vector<expr>& cuts, context& shared);

/// x rounded to double or float128; indeterminate if it overflows.
ball rounded_to_type(formula::scalar_type type, const ball& x);

}  // namespace antiquad::detail
