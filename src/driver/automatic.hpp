#pragma once

#include <antiquad/formula/text.hpp>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// The `auto` method: analyses the formula, plans the pieces and solves them to the digits asked for.
/// Takes checked options, and ignores method, order, factor and de_range. Throws invalid_input.
formula::result integrate_automatically(const parsed_problem& integral, const formula::options& settings);

/// The same from the lower limit to each of `points`, sampling the integrand once for all of them.
std::vector<formula::result> tabulate_automatically(const parsed_problem& integral,
                                                    const std::vector<syntax_tree>& points,
                                                    const formula::options& settings);

}  // namespace antiquad::detail
