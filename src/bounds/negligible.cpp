#include "bounds/negligible.hpp"

#include <array>

#include "algebra/calculus.hpp"
#include "balls/intervals.hpp"

namespace antiquad::detail {

/// With those exponentials times a parameter s, the difference is the derivative in s at some s in [0, 1].
std::optional<std::vector<segment>> without_negligible_terms(const segment& whole, const interval_frame& frame,
                                                             const magnitude& tolerance, context& shared) try {
    const ball_precision scope(probe_bits + frame.position_bits);
    graph& g = shared.nodes;
    const ball x = span(frame.lower, frame.upper);
    const expr f = whole.map->integrand;
    // The parameter is variable 0, and x is variable 1. A factor of its own keeps it apart from other exponentials.
    expr_map<expr> image;
    bool has_any = false;
    for (const expr part : nodes_of({f})) {
        expr moved = part == g.variable() ? g.variable(1) : with_operands_from(part, image);
        if (part->is(exp_fn) && !part->is_constant && evaluate(part->argument(), x) < -2 * shared.bits) {
            moved = g.variable() * moved;
            has_any = true;
        }
        image.emplace(part, moved);
    }
    const expr family = image.at(f);
    const auto jumps_with_parameter = [&](expr e) {
        return is_piecewise(e) && !e->is(defined_fn) && holds_any(e, [&](expr part) { return part == g.variable(); });
    };
    if (!has_any || holds_any(family, jumps_with_parameter)) return std::nullopt;
    const program code({derivative(family), family});
    evaluator<ball> machine(code, ball_bits);
    shared.work.spend_probes();
    machine.run(std::array{span(0, 1), x});
    const magnitude bound = machine.output(0).upper() * frame.length.upper();
    if (!machine.output(1).is_finite() || !(bound <= tolerance)) return std::nullopt;
    const expr rest = substitute(substitute(family, g.number(0)), g.variable(), 1);
    if (split_domain(rest).value->is_zero()) return std::nullopt;
    std::vector<segment> parts{with_integrand(whole, rest), with_integrand(whole, f - rest)};
    parts[0].bound += bound;
    parts[1].bound = bound;
    return parts;
} catch (const no_derivative&) {
    return std::nullopt;
}

}  // namespace antiquad::detail
