#pragma once

#include <antiquad/formula/text.hpp>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// Integrates by collocation, Gauss-Legendre or DE, on the pieces between the break points. With an order, the result
/// is that of the rule, and no accuracy is claimed. Without, the order is raised until the value has the digits,
/// judged against the automatic method. Takes checked options. Throws invalid_input.
formula::result integrate_with_method(const formula::problem& text, const parsed_problem& integral,
                                      const formula::options& settings);

}  // namespace antiquad::detail
