#pragma once
// Bounds on the open unit cube that hold right up to its singular faces. Each subexpression is held between two
// monomials c t_0^a_0 t_1^a_1 ..., as well as in a ball if it is bounded.

#include "algebra/several_variables.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {

using exponent_list = std::array<rational, most_variables>;

/// 1 or -1 if e is proved to have that sign, and to stay away from 0; else 0.
int sign_on_cube(expr e, context& shared);

/// A bound on the integral of |e|. It is infinite unless e is proved to have a value almost everywhere.
magnitude integral_bound_on_cube(expr e, context& shared);

}  // namespace antiquad::detail
