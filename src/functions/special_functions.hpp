#pragma once
// The non-elementary functions of `op`. Arb's series overestimate wildly on wide inputs, so where a bound on the
// derivative is known, a wide input is evaluated at its midpoint and widened by that bound.

#include "algebra/graph.hpp"
#include "balls/ball.hpp"

namespace antiquad::detail {

ball special_function(op function, const ball& order, const ball& u);
complex_ball special_function(op function, const complex_ball& order, const complex_ball& u);

}  // namespace antiquad::detail
