#pragma once
// The functions of `op` on balls. Where a function is not real, or may be singular, the result is not finite.

#include "algebra/graph.hpp"
#include "balls/ball.hpp"

namespace antiquad::detail {

/// result = function(order, u). Functions without an order ignore it. `result` must not be an input.
void apply_function(const node& function, ball& result, const ball& order, const ball& u);

/// The principal branch; the caller checks `branch_arguments`. abs, sign and floor have no complex value.
void apply_function(const node& function, complex_ball& result, const complex_ball& order, const complex_ball& u);

/// sin and cos, or sinh and cosh. Neither result may be u.
void sine_and_cosine(complex_ball& sine, complex_ball& cosine, const complex_ball& u, bool is_hyperbolic);

/// result = u^n for an integer n, kept tight when u is wide. `result` must not be u.
void integer_power(ball& result, const ball& u, const rational& n);
void integer_power(complex_ball& result, const complex_ball& u, const rational& n);

}  // namespace antiquad::detail
