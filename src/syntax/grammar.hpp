#pragma once
// Formulas in linear notation, as programs and typists write them.

#include <string_view>
#include <vector>

#include "syntax/scope.hpp"
#include "syntax/source_text.hpp"

namespace antiquad::detail {

/// Reads one formula, in linear notation or in LaTeX, and adds its nodes to `names`. Throws invalid_input.
subformula read_formula(const source_text& source, scope& names, formula_rules rules);

/// Reads a built-in's definition, in which a, b, c and d stand for `arguments`.
int read_definition(std::string_view definition, scope& names, const std::vector<int>& arguments);

}  // namespace antiquad::detail
