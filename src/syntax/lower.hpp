#pragma once

#include <functional>
#include <vector>

#include "algebra/several_variables.hpp"
#include "syntax/syntax.hpp"

namespace antiquad::detail {

/// Turns an integral within a formula into an expression in the variables outside it.
using integral_rule = std::function<expr(const nested_integral&)>;

/// The formula as an expression of `owner`, in terms of primitives. It must be real and finite, and free of integrals
/// unless there is a rule for them.
///
/// Simplification can hide that a formula has no value, as in 0 * log(x). Every logarithm, root, quotient or other
/// step that may have none is therefore added to `partial`, if given, whether or not it survives.
expr lower(const syntax_tree& tree, graph& owner, std::vector<expr>* partial = nullptr, const integral_rule& rule = {});

/// 1 for the limit inf, -1 for -inf, else 0.
int infinity_sign(const syntax_tree& limit);

}  // namespace antiquad::detail
