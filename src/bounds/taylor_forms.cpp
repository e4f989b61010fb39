#include "bounds/taylor_forms.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "bounds/guards.hpp"

namespace antiquad::detail {
namespace {

constexpr int term_count = 8;
constexpr std::size_t largest_sum = 60;

/// The derivatives of a scaled function are differences of large terms, so they give no small remainder.
bool can_be_expanded(expr sum) {
    const std::vector<expr> parts = nodes_of({sum});
    return parts.size() <= largest_sum && std::none_of(parts.begin(), parts.end(), [](expr part) {
               return part->is_function() && part->callee->series_at_infinity != nullptr;
           });
}

bool cancels(expr sum, expr centre, const interval_frame& frame) {
    const ball_precision scope(probe_bits + frame.position_bits);
    const ball x = constant_at(centre, ball_bits);
    magnitude terms = ball(sum->value).upper();
    for (const operand& item : sum->operands) terms += (ball(item.weight) * evaluate(item.term, x)).upper();
    return evaluate(sum, x).lower().scaled(4) < terms;
}

/// Whether the terms of an exponent change by far more across the interval than their sum does, and by enough to
/// matter.
bool slopes_cancel(expr sum, const interval_frame& frame) {
    constexpr double harmless_change = 256;
    const ball_precision scope(2 * probe_bits + frame.position_bits);
    const auto change = [&](expr e) {
        return (evaluate(e, frame.point_at(0.9)) - evaluate(e, frame.point_at(0.1))).upper();
    };
    magnitude terms;
    for (const operand& item : sum->operands) terms += ball(item.weight).upper() * change(item.term);
    return terms > magnitude(harmless_change) && change(sum).scaled(2) < terms;
}

magnitude reach_of(const interval_frame& frame) { return frame.length.upper() * magnitude(1.6); }

/// On a convex region, the remainder after K terms is at most |z - c|^K max |f^(K)| / K!. Null if that is not small.
expr taylor_form(expr sum, expr centre, const interval_frame& frame, const magnitude& negligible, context& shared) try {
    graph& g = shared.nodes;
    const ball_precision scope(probe_bits + frame.position_bits);
    const magnitude reach = reach_of(frame);
    const complex_ball region = complex_ball(constant_at(centre, ball_bits)).widened(reach);
    shared.work.spend_probes(term_count);
    if (!analytic_image(sum, region).is_finite()) return {};
    magnitude remainder = analytic_image(taylor_expansion(g.variable()).coefficient(sum, term_count), region).upper();
    for (int k = 0; k < term_count; ++k) remainder = remainder * reach;
    taylor_expansion series(centre);
    if (remainder.scaled(6) > negligible + accurate_constant(series.coefficient(sum, 0), 16).lower()) return {};
    std::vector<operand> terms{{g.disc(remainder)}};
    for (int k = 0; k < term_count; ++k) {
        terms.push_back({series.coefficient(sum, k) * power(g.variable() - centre, k)});
    }
    return g.sum(std::move(terms));
} catch (const no_derivative&) {
    return {};
}

}  // namespace

expr with_taylor_forms(expr e, expr centre, const interval_frame& frame, context& shared) {
    expr_map<expr> image;
    for (const expr part : nodes_of({e})) {
        expr form;
        if (part->kind == op::sum && !part->is_constant && !polynomial_degree(part) && can_be_expanded(part) &&
            cancels(part, centre, frame)) {
            form = taylor_form(part, centre, frame, {}, shared);
        }
        image.emplace(part, form ? form : with_operands_from(part, image));
    }
    return image.at(e);
}

expr with_narrowed_exponents(expr e, const interval_frame& frame, context& shared) {
    const auto is_varying = [](const operand& item) { return !item.term->is_constant; };
    const auto has_several_terms = [&](expr part) {
        const expr u = part->is(exp_fn) ? part->argument() : part;
        return u != part && u->kind == op::sum && std::count_if(u->operands.begin(), u->operands.end(), is_varying) > 1;
    };
    if (!holds_any(e, has_several_terms)) return e;
    graph& g = shared.nodes;
    const expr centre = frame.simple_middle(g);
    return !centre ? e : transform(e, [&](expr part) {
        if (!has_several_terms(part)) return part;
        const expr u = part->argument();
        if (polynomial_degree(u) || !can_be_expanded(u) || !slopes_cancel(u, frame)) return part;
        const expr form = taylor_form(u, centre, frame, magnitude(64), shared);
        return form ? exp(narrowed_fn((g.variable() - centre) / dyadic(ball(reach_of(frame)), g), form, u)) : part;
    });
}

}  // namespace antiquad::detail
