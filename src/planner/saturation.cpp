#include "planner/saturation.hpp"

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"

namespace antiquad::detail {

std::vector<expr> saturation_points(expr formula, const interval_frame& frame, context& shared) {
    const ball_precision scope(probe_bits + frame.position_bits);
    std::vector<expr> points;
    for (const expr e : nodes_of({formula})) {
        const bool saturates =
            e->is_function() && e->callee->hidden_scale != nullptr && e->callee->far_threshold != nullptr;
        if (e->is_constant || !saturates || polynomial_degree(e->argument()) != 1) continue;
        const ball threshold = e->callee->far_threshold(e, shared.bits) * 9 / 8;
        const ball slope = constant_at(derivative(e->argument()), ball_bits);
        const ball offset = constant_at(substitute(e->argument(), shared.nodes.number(0)), ball_bits);
        const ball margin = abs(threshold / slope) / 2;
        for (const int side : {-1, 1}) {
            const ball x = (side * threshold - offset) / slope;
            if (x > frame.lower + margin && x < frame.upper - margin) {
                points.push_back(dyadic(round_to_scale(x, margin.upper().scaled(1)), shared.nodes));
            }
        }
    }
    return in_order(std::move(points), shared);
}

}  // namespace antiquad::detail
