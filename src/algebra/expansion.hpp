#pragma once
// Expressions that vary, over one denominator and multiplied out. Calls count as symbols, but a square root squares.

#include "algebra/graph.hpp"

namespace antiquad::detail {

/// Whether that shows e to be 0 wherever it has a value.
bool expands_to_zero(expr e);

/// The numerator; or e itself, if that would be long.
expr expanded_numerator(expr e);

}  // namespace antiquad::detail
