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

/// A bound on e over the rectangle, if `analytic` is analytic there.
magnitude bound_on(expr e, expr analytic, const complex_ball& region) {
    const std::vector<guard> guards = guards_of({analytic});
    std::vector<expr> outputs{e};
    for (const guard& condition : guards) outputs.push_back(condition.value);
    const program code(outputs);
    evaluator<complex_ball> machine(code, ball_bits);
    machine.run(region);
    for (std::size_t k = 0; k < guards.size(); ++k) {
        const complex_ball& value = machine.output(k + 1);
        const bool holds = guards[k].demand == guard::kind::off_cut ? value.real() > 0 : !value.contains_zero();
        if (!holds) return magnitude::infinity();
    }
    return machine.output().is_finite() ? machine.output().upper() : magnitude::infinity();
}

/// On a convex region, the remainder after K terms is at most |z - c|^K max |f^(K)| / K!. Null if that is not small.
expr taylor_form(expr sum, expr centre, const interval_frame& frame, context& shared) {
    graph& g = shared.nodes;
    const ball_precision scope(probe_bits + frame.position_bits);
    const magnitude reach = frame.length.upper() * magnitude(1.6);
    const complex_ball region = complex_ball(constant_at(centre, ball_bits)).widened(reach);
    shared.work.spend_probes(term_count);
    magnitude remainder = bound_on(taylor_expansion(g.variable()).coefficient(sum, term_count), sum, region);
    for (int k = 0; k < term_count; ++k) remainder = remainder * reach;
    taylor_expansion series(centre);
    if (remainder.scaled(6) > accurate_constant(series.coefficient(sum, 0), 16).lower()) return {};
    std::vector<operand> terms{{g.disc(remainder)}};
    for (int k = 0; k < term_count; ++k) {
        terms.push_back({series.coefficient(sum, k) * power(g.variable() - centre, k)});
    }
    return g.sum(std::move(terms));
}

}  // namespace

expr with_taylor_forms(expr e, expr centre, const interval_frame& frame, context& shared) {
    expr_map<expr> image;
    for (const expr part : nodes_of({e})) {
        expr form;
        if (part->kind == op::sum && !part->is_constant && !polynomial_degree(part) && can_be_expanded(part) &&
            cancels(part, centre, frame)) {
            try {
                form = taylor_form(part, centre, frame, shared);
            } catch (const no_derivative&) {  // the sum stays as it is
            }
        }
        image.emplace(part, form ? form : with_operands_from(part, image));
    }
    return image.at(e);
}

}  // namespace antiquad::detail
