#pragma once

#include <antiquad/formula/text.hpp>

#include <string_view>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// Parses the integrand, the limits and the break points. Throws invalid_input, naming the column.
parsed_problem parse_problem(const formula::problem& integral);

/// Parses `text` with the variable and parameters of `context`. `role` names the text in errors: "the factor".
syntax_tree parse_function(std::string_view text, const formula::problem& context, std::string_view role);

/// The same for a finite number, in which the variable may not occur.
syntax_tree parse_constant(std::string_view text, const formula::problem& context, std::string_view role);

/// The same, but inf and -inf are allowed.
syntax_tree parse_limit(std::string_view text, const formula::problem& context, std::string_view role);

}  // namespace antiquad::detail
