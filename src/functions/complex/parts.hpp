#pragma once
// The real and imaginary parts of any primitive, as primitives of their own:
//
//     U(a, b) = (F(a + ib) + F(a - ib)) / 2,        V(a, b) = (F(a + ib) - F(a - ib)) / 2i.
//
// F is real on the real axis, so for real a and b these are the parts of F(a + ib). They are analytic in a and b while
// a + ib and a - ib both stay off the cuts of F, and so they can be bounded on an ellipse like any other function.
// Each parameter of F is a pair in the same way.

#include "functions/complex/records.hpp"

namespace antiquad::detail {

/// `function` must have complex values.
complex_expr parts_of(const function_record& function, const std::vector<complex_expr>& operands);

}  // namespace antiquad::detail
