#pragma once
// What becomes of `integral(F, y, A, B)` within a formula: a constant, a sum of products with constants, or a region.

#include "bounds/cells/cell.hpp"

namespace antiquad::detail {

/// The integral as an expression in the variables outside it. The context must outlive the expression's use.
expr inner_integral_as_formula(const nested_integral& inner, context& shared);

/// A formula in variable 0, in the form that suits work in that one variable if it has no regions.
expr prepared_for_one_variable(expr written);

/// The integral of a formula in variable 0 as a sum of regions. Empty if no inner integral can be opened, which leaves
/// work in one variable.
std::vector<region> regions_of(expr formula, const region_range& range);

}  // namespace antiquad::detail
