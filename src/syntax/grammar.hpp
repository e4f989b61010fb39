#pragma once

#include "syntax/scope.hpp"
#include "syntax/source_text.hpp"

namespace antiquad::detail {

/// What a formula may depend on or be.
struct formula_rules {
    bool allows_variable = false;
    bool allows_infinity = false;  ///< As the whole formula, with or without a sign.
    bool is_parameter = false;     ///< Each parameter that it uses then counts as a level of nesting.
};

/// Reads one formula and adds its nodes to `names`. Throws invalid_input.
subformula read_formula(const source_text& source, scope& names, formula_rules rules);

}  // namespace antiquad::detail
