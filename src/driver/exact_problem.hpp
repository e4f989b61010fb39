#pragma once
// A parsed integral as exact expressions, with its constants and limits checked.

#include <vector>

#include "bounds/context.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// A constant, or an infinity.
struct position {
    expr value = {};
    int infinity = 0;
    std::size_t leg = 0;  ///< On a complex path, `value` is that of the variable along this leg.
};

/// Throws invalid_input, naming the `role`, if the number is not real and finite.
position exact_position(const syntax_tree& tree, const std::string& role, context& shared);

/// The same for a point that must lie between two others.
position position_within(const syntax_tree& tree, const std::string& role, const position& from, const position& to,
                         context& shared);

/// The sign of a - b.
int compare(const position& a, const position& b, context& shared);

/// The integrand, with the domain of the formula as written. Throws no_integral if a constant in it has no value.
expr exact_formula(const syntax_tree& tree, context& shared);

}  // namespace antiquad::detail
