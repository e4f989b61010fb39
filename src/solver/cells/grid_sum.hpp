#pragma once

#include "solver/cells/axis_rule.hpp"

namespace antiquad::detail {

struct grid_sampling {
    bool may_use_lanes;
    bool is_probe;  ///< Whether the samples count as probes, or as evaluations.
};

/// The weighted sum of e over the product of the rules, at the calling thread's precision. It does not depend on the
/// number of threads, and its memory does not grow with the number of samples.
ball grid_sum(expr e, const std::vector<axis_rule>& rules, grid_sampling how, context& shared);

}  // namespace antiquad::detail
