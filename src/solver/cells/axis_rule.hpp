#pragma once

#include <vector>

#include "bounds/cells/polyellipse.hpp"

namespace antiquad::detail {

/// The integral over [0, 1] of factor * g is about the sum of weights[i] g(nodes[i]). The nodes ascend.
struct axis_rule {
    std::vector<ball> nodes;
    std::vector<ball> weights;
};

/// At Gauss's n nodes, and at the calling thread's precision. With a factor it costs O(n^2).
axis_rule rule_for(const axis_factor& factor, std::size_t n);

}  // namespace antiquad::detail
