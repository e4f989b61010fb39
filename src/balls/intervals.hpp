#pragma once
// Balls that are regions rather than points. Midpoint-radius arithmetic overestimates those, and loses the end that is
// nearer to 0; these operations work from the ends.

#include "balls/ball.hpp"

namespace antiquad::detail {

/// Below this many accurate bits, an input is a region to be bounded rather than a point.
constexpr long wide_bits = 16;

/// Exact numbers on each side of a ball.
ball lower_end(const ball& x);
ball upper_end(const ball& x);

/// A ball that holds both, and keeps their common sign however many orders of magnitude lie between them.
ball span(const ball& a, const ball& b);
inline ball between(const magnitude& lower, const magnitude& upper) { return span(ball(lower), ball(upper)); }

/// Whether a rectangle is finite, and stays off (-inf, 0].
inline bool avoids_cut(const complex_ball& z) {
    return z.is_finite() &&
           (arb_is_positive(acb_realref(z.get())) != 0 || arb_contains_zero(acb_imagref(z.get())) == 0);
}

ball tight_sum(const ball& a, const ball& b);
ball tight_product(const ball& a, const ball& b);
complex_ball tight_sum(const complex_ball& a, const complex_ball& b);
complex_ball tight_product(const complex_ball& a, const complex_ball& b);

/// A function that is monotone on x.
template <std::invocable<const ball&> Function>
ball monotone_image(const Function& function, const ball& x) {
    return span(function(lower_end(x)), function(upper_end(x)));
}

ball tight_exp(const ball& u);
complex_ball tight_exp(const complex_ball& u);

/// u^b for u >= 0, and on the principal branch.
ball tight_power(const ball& u, const ball& b);
complex_ball tight_power(const complex_ball& u, const complex_ball& b);

/// sin and cos, or sinh and cosh. Neither result may be u.
void sine_and_cosine(complex_ball& sine, complex_ball& cosine, const complex_ball& u, bool is_hyperbolic);

/// result = u^n for an integer n. `result` must not be u.
void integer_power(ball& result, const ball& u, const rational& n);
void integer_power(complex_ball& result, const complex_ball& u, const rational& n);

/// An analytic function on a rectangle, from its Taylor series at the midpoint. `series(out, z, n)` writes n
/// coefficients at z. Where Arb's enclosure of the function is loose, that looseness here falls on the last term alone.
complex_ball by_taylor_series(const std::function<void(acb_ptr, const complex_ball&, long)>& series,
                              const complex_ball& u, long derivative = 0);

}  // namespace antiquad::detail
