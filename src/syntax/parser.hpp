#pragma once

#include <antiquad/formula/text.hpp>

#include <string_view>

#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// Parses the integrand, the limits and the points between them; with no limits, the integrand is the whole integral.
/// Throws invalid_input, naming the column.
parsed_problem parse_problem(const formula::problem& integral);

/// Parses `text` with the variable and parameters of `context`. `role` names the text in errors: "the factor".
syntax_tree parse_function(std::string_view text, const formula::problem& context, std::string_view role);

/// The same for a finite number, in which the variable may not occur.
syntax_tree parse_constant(std::string_view text, const formula::problem& context, std::string_view role);

/// The same, but inf and -inf are allowed.
syntax_tree parse_limit(std::string_view text, const formula::problem& context, std::string_view role);

/// Whether the text seems to hold an integral with its limits, in any notation. It does not throw.
bool has_integral(std::string_view text);

/// The names that occur in a text, in order.
std::vector<std::string> names_in(std::string_view text, std::string_view role,
                                  const std::function<bool(const std::string&)>& is_defined);

/// The one name in the integrand that has no meaning, if the variable does not occur and that name could be one.
std::optional<std::string> lone_free_name(const formula::problem& integral);

/// The other side, where a whole integral is written as an equation.
std::optional<std::string> stated_value(const formula::problem& integral);

}  // namespace antiquad::detail
