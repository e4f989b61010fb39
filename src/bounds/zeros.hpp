#pragma once
// Locates the zeros that a contour has counted. The search is heuristic; each zero that it returns is proved.

#include <optional>
#include <vector>

#include "bounds/context.hpp"

namespace antiquad::detail {

constexpr int most_zeros_sought = 12;

struct zero_set {
    std::vector<expr> real = {};           ///< Exact constants.
    std::vector<complex_ball> pairs = {};  ///< Of each conjugate pair, a ball that isolates the upper one.
    bool is_complete = false;              ///< These are as many distinct zeros as were counted.

    /// Where the zeros gather, and how far from that they lie, even if they could not be told apart.
    expr centre = {};
    magnitude spread = {};
};

/// Looks for `count` zeros of a real-analytic function near the interval.
zero_set find_zeros(expr function, int count, const interval_frame& near, long bits, context& shared);

}  // namespace antiquad::detail
