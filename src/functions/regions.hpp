#pragma once
// Enclosures on rectangles. Arb's series multiply the radius of an argument by all that cancels in them, so a function
// is taken at the exact midpoint, and its derivative or its equation bounds the rest.

#include <functional>

#include "algebra/function.hpp"

namespace antiquad::detail {

using complex_function = std::function<complex_ball(const complex_ball&)>;

/// f(z), with guard bits that are raised while that makes it more accurate.
complex_ball with_guard_bits(const complex_function& f, const complex_ball& z, long expected_loss = 0);

/// f on u, where `slope` encloses f'. It must be analytic on u.
complex_ball by_slope(const complex_function& f, const complex_function& slope, const complex_ball& u,
                      long expected_loss = 0);

/// f on u, where f'' = p f' + q f, and p and q are enclosures on u up to a sign. It must be analytic on u.
complex_ball by_equation(const complex_function& f, const complex_function& slope, const complex_ball& p,
                         const complex_ball& q, const complex_ball& u);

/// A value that `start` holds and that `step` keeps: `step` takes any enclosure of it to another. It is applied while
/// it gains.
complex_ball fixed_point(complex_ball start, const complex_function& step);

/// (e^z - 1) / z
complex_ball relative_exp(const complex_ball& z);

/// Of two enclosures of the same values, the smaller in each direction.
complex_ball tighter(const complex_ball& a, const complex_ball& b);

/// Whether u may hold 0, or points on both sides of the negative axis.
bool crosses_negative_axis(const complex_ball& u);

/// Argument k of a call. A fraction comes with bits to spare, so that guard bits are of use.
complex_ball sharp_parameter(complex_arguments a, std::size_t k);

}  // namespace antiquad::detail
