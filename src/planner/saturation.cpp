#include "planner/saturation.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "bounds/asymptotics.hpp"

namespace antiquad::detail {
namespace {

bool holds_dear_call(expr e) {
    return holds_any(e, [](expr part) { return !part->is_constant && part->is_function() && !part->callee->is_cheap; });
}

struct cheap_and_rest {
    expr cheap;
    expr rest;
};

/// Through sums and products, with (a + r)(b + s) = a b + (a s + r (b + s)).
cheap_and_rest split_off_dear_terms(expr e) {
    const expr zero = number_like(e, 0);
    if (!holds_dear_call(e)) return {e, zero};
    if (e->kind != op::sum && e->kind != op::product) return {zero, e};
    cheap_and_rest result{number_like(e, e->kind == op::sum ? e->value : 1), zero};
    for (const auto& [term, weight] : e->operands) {
        const expr whole = e->kind == op::sum ? term : power(term, weight);
        const bool is_deep_power = e->kind == op::product && !weight.is_one() && holds_dear_call(term);
        const cheap_and_rest part = is_deep_power ? cheap_and_rest{zero, whole} : split_off_dear_terms(whole);
        result = e->kind == op::sum
                     ? cheap_and_rest{result.cheap + weight * part.cheap, result.rest + weight * part.rest}
                     : cheap_and_rest{result.cheap * part.cheap, result.cheap * part.rest + result.rest * whole};
    }
    return result;
}

/// A bound on |e|: from its expansion on a ray that holds the segment, or from one ball if the segment is short.
magnitude largest_on(expr e, const interval_frame& frame, context& shared) {
    const int side = frame.lower > 1 ? 1 : frame.upper < -1 ? -1 : 0;
    const magnitude near = (side > 0 ? frame.lower : frame.upper).lower();
    if (side != 0 && frame.length.upper().scaled(2) > near) {
        return asymptotics(ball(near), shared).supremum(substitute(e, side * shared.nodes.variable()));
    }
    const ball values = evaluate(e, hull(frame.lower, frame.upper));
    return values.is_finite() ? values.upper() : magnitude::infinity();
}

}  // namespace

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

std::vector<segment> with_negligible_part_apart(const segment& whole, const resolved_formula& formula,
                                                const interval_frame& frame, context& shared) {
    constexpr long spare_bits = 16;  // for the shares of the tolerance
    constexpr std::size_t largest_formula = 60;
    if (!formula.needs.signs.empty() || !holds_dear_call(formula.value)) return {};
    if (nodes_of({formula.value}).size() > largest_formula) return {};
    const auto [cheap, rest] = split_off_dear_terms(formula.value);
    if (cheap->is_zero()) return {};
    const ball_precision scope(probe_bits + frame.position_bits);
    shared.work.spend_probes(3);
    const magnitude size =
        std::max(evaluate(cheap, frame.point_at(0.0137)).lower(), evaluate(cheap, frame.point_at(0.9671)).lower());
    const magnitude left = largest_on(rest, frame, shared);
    if (!left.is_finite() || left.scaled(shared.bits + spare_bits) > size) return {};
    const expr domain = formula.needs.domain ? formula.needs.domain : number_like(cheap, 0);
    std::vector<segment> parts{with_integrand(whole, cheap + domain), with_integrand(whole, rest)};
    parts[0].bound = magnitude::infinity();
    parts[1].bound = left * frame.length.upper();
    return parts;
}

}  // namespace antiquad::detail
