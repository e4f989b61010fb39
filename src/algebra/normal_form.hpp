#pragma once

#include "algebra/graph.hpp"

namespace antiquad::detail {

/// An equal constant with products multiplied out, logarithms of fractions split into those of primes, radicals joined,
/// and cos^2 as 1 - sin^2. Constants that are equal for such reasons alone get the same form. The constant must have a
/// real value.
expr normal_form(expr constant);

}  // namespace antiquad::detail
