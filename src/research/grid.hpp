#pragma once
// The points of a table of an antiderivative.

#include <antiquad/formula/text.hpp>

namespace antiquad::detail {

constexpr int max_grid_points = 100'000;

/// Formulas for `count` equally spaced points, the first and last being the limits. Throws invalid_input.
std::vector<std::string> grid_points(const formula::problem& integral, int count);

/// A point in decimal, rounded to `digits` digits, without trailing zeros; or "inf" or "-inf".
std::string point_in_decimal(const std::string& point, const formula::problem& context, int digits);

}  // namespace antiquad::detail
