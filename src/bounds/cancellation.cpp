#include "bounds/cancellation.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/constants.hpp"
#include "bounds/local_form.hpp"

namespace antiquad::detail {
namespace {

/// Enough for the polynomial to serve out to where the plain quotient no longer cancels badly.
constexpr int narrowing_terms = 6;
/// Each part is expanded by itself, so the cost is quadratic in the size of the formula.
constexpr std::size_t largest_reformed_formula = 400;

/// If |u| <= M on |t| <= 2R, its Taylor series from degree m on is at most 2 M (|t| / 2R)^m for |t| <= R.
expr narrowed_quotient(expr quotient, expr narrowed_dividend, context& shared) try {
    constexpr long most_halvings = 40;
    graph& g = shared.nodes;
    const int order = static_cast<int>(quotient->operands[0].weight.to_long());
    const expr value = g.intern({op::deflate, 0, {{narrowed_dividend, order}}});
    const ball_precision scope(probe_bits);
    for (long halvings = 0; halvings < most_halvings; halvings += 1 + halvings / 2) {
        shared.work.spend_probes();
        const complex_ball values =
            analytic_image(narrowed_dividend, complex_ball().widened(magnitude(1).scaled(-halvings)));
        if (!values.is_finite()) continue;
        const expr t = g.variable();
        const magnitude remainder = values.upper().scaled(1 + halvings * (order + narrowing_terms));
        taylor_expansion series(g.number(0));
        expr polynomial = g.disc(remainder);
        for (int k = narrowing_terms; k-- > 0;) polynomial = series.coefficient(quotient, k) + t * polynomial;
        return narrowed_fn(rational(2).power(halvings + 1) * t, polynomial, value);
    }
    return value;
} catch (const no_derivative&) {
    return quotient;
}

bool has_quotient(expr e) {
    return holds_any(e, [](expr part) { return part->kind == op::deflate; });
}

/// Whether the guards of a form hold for |u| <= radius.
bool holds_on_disc(const std::vector<expr>& regular_parts, const conditions& needs, const magnitude& radius,
                   context& shared) {
    std::vector<expr> parts = regular_parts;
    for (const expr step : partial_steps(needs.domain)) parts.push_back(step);
    for (const expr sign : needs.signs) parts.push_back(1 / sign);
    const complex_ball disc = complex_ball().widened(radius);
    return std::all_of(parts.begin(), parts.end(), [&](expr part) {
        shared.work.spend_probes();
        return analytic_image(with_narrowed_quotients(part, shared), disc).is_finite();
    });
}

/// Null if the plain form will do, or the local one does not hold.
expr reformed(expr e, const magnitude& reach, bool& is_complete, context& shared) {
    const local_form form = local_form_of_part(e, shared);
    if (form.result != local_form::outcome::found) return {};
    std::vector<expr> regular_parts;
    for (const local_term& term : form.terms) regular_parts.push_back(term.regular);
    const bool gains = e->is_function() ? form.has_rewritten_call
                                        : std::any_of(regular_parts.begin(), regular_parts.end(), has_quotient);
    if (!gains) return {};
    magnitude radius;
    mag_root(radius.get(), reach.get(), form.ramification);
    if (!holds_on_disc(regular_parts, form.needs, radius, shared)) return is_complete = false, expr();
    graph& g = shared.nodes;
    const expr t = g.variable();
    const expr u = power(t, rational(1, form.ramification));
    std::vector<operand> terms;
    for (const auto& [exponent, log_power, regular, no_twist, is_sine] : form.terms) {
        terms.push_back({power(t, exponent / form.ramification) * power(log(t) / form.ramification, log_power) *
                         substitute(with_narrowed_quotients(regular, shared), u)});
    }
    return g.sum(std::move(terms));
}

}  // namespace

expr with_narrowed_quotients(expr e, context& shared) {
    expr_map<expr> image;
    for (const expr part : nodes_of({e})) {
        image.emplace(part, part->kind == op::deflate ? narrowed_quotient(part, image.at(part->argument()), shared)
                                                      : with_operands_from(part, image));
    }
    return image.at(e);
}

bool narrow_quotients(piece& part, context& shared) {
    bool has_changed = false;
    const auto narrow = [&](expr& e) {
        if (!e || !has_quotient(e)) return;
        e = with_narrowed_quotients(e, shared);
        has_changed = true;
    };
    for (piece_term& term : part.terms) narrow(term.regular);
    for (expr& sign : part.needs.signs) narrow(sign);
    narrow(part.needs.domain);
    return has_changed;
}

form_near_zero with_local_forms(expr e, const magnitude& reach, context& shared) {
    const std::vector<expr> parts = nodes_of({e});
    const bool is_reformed = holds_any(e, [](expr part) { return part->is(narrowed_fn); });
    if (is_reformed || parts.size() > largest_reformed_formula) return {e, true};
    const ball_precision scope(probe_bits);
    bool is_complete = true;
    expr_map<expr> image;
    for (const expr part : parts) {
        const bool may_cancel = part->kind == op::sum && split_coefficient(part).term == part;
        const bool may_be_singular =
            part->is_function() && (part->callee->at_singular_point != nullptr || part->callee->at_infinity != nullptr);
        const bool is_candidate =
            !part->is_constant && (may_cancel || may_be_singular) && !holds_any(part, is_piecewise);
        expr better = is_candidate ? reformed(part, reach, is_complete, shared) : expr();
        if (!better && may_cancel && !part->is_constant &&
            part->operands.size() > 1) {  // some of its terms may still cancel
            std::vector<operand> formed;
            std::vector<operand> others;
            for (const auto& [term, weight] : part->operands) {
                const bool has_form = !holds_any(term, is_piecewise) &&
                                      local_form_of_part(term, shared).result == local_form::outcome::found;
                (has_form ? formed : others).push_back({has_form ? term : image.at(term), weight});
            }
            const expr cancelling = shared.nodes.sum(formed, part->value);
            better =
                others.empty() || cancelling->is_constant ? expr() : reformed(cancelling, reach, is_complete, shared);
            if (better) better = better + shared.nodes.sum(std::move(others));
        }
        image.emplace(part, better ? better : with_operands_from(part, image));
    }
    return {image.at(e), is_complete};
}

}  // namespace antiquad::detail
