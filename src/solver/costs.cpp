#include "solver/costs.hpp"

#include "algebra/fast_arithmetic.hpp"

namespace antiquad::detail {

workload::workload(const piece& part) : transforms(part.has_factor() ? static_cast<int>(part.terms.size()) : 0) {
    for (const expr e : nodes_of(part.regular_parts())) {
        if (e->is_constant) continue;
        runs_in_lanes = runs_in_lanes && arithmetic<lanes>::supports(e);
        runs_in_boxes = runs_in_boxes && arithmetic<box>::supports(e);
        if (e->is_function()) {
            ++(e->callee->is_cheap ? cheap_calls : dear_calls);
        } else {
            operations += static_cast<int>(e->operands.size());
        }
    }
}

double workload::sample_cost(double bits) const {
    return cheap_calls * cheap_call_cost(bits) + dear_calls * dear_call_cost(bits) +
           (operations + 2) * product_cost(bits);
}

double workload::node_cost(double bits) const {
    constexpr double products_in_transform = 14;
    constexpr double lane_gain = 2;
    const double gain = runs_in_lanes && bits < most_lane_bits ? lane_gain : transforms == 0 && dear_calls > 0 ? 2 : 1;
    return sample_cost(bits) / gain + transforms * products_in_transform * product_cost(bits);
}

double workload::probe_cost() const {
    if (runs_in_boxes) return 150 + 15.0 * operations + 100.0 * cheap_calls;
    return 800 + 150.0 * operations + 1200.0 * cheap_calls + 15'000.0 * dear_calls;
}

}  // namespace antiquad::detail
