#pragma once

#include <antiquad/formula/text.hpp>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// The problem as a program in double sees it: each literal, constant, parameter, limit and break point is the nearest
/// double. The operations of the integrand stay exact. Gives nothing if an input overflows.
std::optional<parsed_problem> with_double_inputs(const formula::problem& integral);

}  // namespace antiquad::detail
