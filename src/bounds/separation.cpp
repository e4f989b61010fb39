// Separates the atoms of a periodic form from its slow parts.

#include <algorithm>

#include "algebra/calculus.hpp"
#include "balls/intervals.hpp"
#include "bounds/periodic_form.hpp"

namespace antiquad::detail {
namespace {

/// Beyond so many, the means would cost more than any budget allows.
constexpr std::size_t most_periodic_terms = 2000;

/// Adds up the other parts of terms whose `key` parts agree but for a rational factor.
std::vector<periodic_term> grouped(const std::vector<periodic_term>& terms, expr periodic_term::*key,
                                   expr periodic_term::*other) {
    std::vector<expr> keys;
    expr_map<std::vector<operand>> addends;
    for (const periodic_term& term : terms) {
        const expr own = term.*key;
        const operand scaled = own->is_constant ? operand{number_like(own, 1)} : split_coefficient(own);
        const auto [at, is_new] = addends.try_emplace(scaled.term);
        if (is_new) keys.push_back(scaled.term);
        at->second.push_back({own->is_constant ? own * (term.*other) : term.*other, scaled.weight});
    }
    std::vector<periodic_term> result;
    for (const expr each : keys) {
        periodic_term term;
        term.*key = each;
        term.*other = each->owner->sum(addends[each]);
        if (!(term.*other)->is_zero()) result.push_back(term);
    }
    return result;
}

std::vector<periodic_term> by_slow_part(const std::vector<periodic_term>& terms) {
    return grouped(terms, &periodic_term::slow, &periodic_term::periodic);
}

std::vector<periodic_term> compacted(const std::vector<periodic_term>& terms) {
    return grouped(by_slow_part(terms), &periodic_term::periodic, &periodic_term::slow);
}

/// Whether F(p g) separates for g > 0.
bool is_homogeneous(const function_record& f) {
    return &f == &power_fn || &f == &log_fn || &f == &abs_fn || &f == &sign_fn;
}

}  // namespace

const std::optional<periodic_form::terms>& periodic_form::terms_in(expr e) {
    const auto [at, is_new] = terms_.try_emplace(e);
    std::optional<terms>& found = at->second;
    if (!is_new) return found;
    shared_.work.poll();
    if (kinds_of(e) != mixed) {
        found = kinds_of(e) == slow ? terms{{g_.number(1), e}} : terms{{e, g_.number(1)}};
    } else {
        found = e->kind == op::sum ? terms_in_sum(e) : e->kind == op::product ? terms_in_product(e) : terms_in_call(e);
    }
    return found;
}

std::optional<periodic_form::terms> periodic_form::terms_in_sum(expr e) {
    terms all{{g_.number(e->value), g_.number(1)}};
    for (const auto& [addend, weight] : e->operands) {
        const std::optional<terms>& parts = terms_in(addend);
        if (!parts) return std::nullopt;
        for (const periodic_term& term : *parts) all.push_back({weight * term.periodic, term.slow});
    }
    return compacted(all);
}

std::optional<periodic_form::terms> periodic_form::terms_in_product(expr e) {
    terms product{{g_.number(1), g_.number(1)}};
    for (const auto& [base, exponent] : e->operands) {
        std::optional<terms> factor = terms_in(base);
        if (!factor) return std::nullopt;
        const bool is_single = factor->size() == 1;
        if (is_single)
            factor->front() = {power(factor->front().periodic, exponent), power(factor->front().slow, exponent)};
        if (!is_single && (exponent < 0 || exponent > static_cast<long>(most_periodic_terms))) return std::nullopt;
        for (long k = is_single ? 1 : exponent.to_long(); k > 0; --k) {
            if (product.size() * factor->size() > 8 * most_periodic_terms) return std::nullopt;
            terms next;
            for (const periodic_term& a : product) {
                for (const periodic_term& b : *factor) next.push_back({a.periodic * b.periodic, a.slow * b.slow});
            }
            product = compacted(next);
        }
    }
    return product;
}

/// If the choice is periodic, each term of a branch has its periodic part switched off outside that branch.
std::optional<periodic_form::terms> periodic_form::terms_in_selection(expr e) {
    const std::optional<terms>& condition = terms_in(e->parameter());
    const int sign = condition && condition->size() == 1 ? ray_.sign(slow_in_x(condition->front().slow)) : 0;
    if (sign == 0) return std::nullopt;
    const expr choice = sign * condition->front().periodic;
    const expr zero = g_.number(0);
    terms all;
    for (const std::size_t branch : {1, 2}) {
        const std::optional<terms>& parts = terms_in(e->parameter(branch));
        if (!parts) return std::nullopt;
        for (const auto& [p, g] : *parts) {
            if (split_domain(p).value->is_zero() && g->is_constant) continue;  // one period shows whether it holds
            all.push_back({branch == 1 ? select_fn(choice, p, zero) : select_fn(choice, zero, p), g});
        }
    }
    return compacted(all);
}

std::optional<periodic_form::terms> periodic_form::terms_in_call(expr e) {
    if (e->is(select_fn)) return terms_in_selection(e);
    const std::optional<terms>& inner = terms_in(e->argument());
    if (!inner || !e->has_constant_parameters()) return std::nullopt;
    if (e->is(defined_fn)) {
        terms all;
        for (const auto& [p, g] : *inner)
            all.insert(all.end(), {{defined_fn(p), g_.number(1)}, {g_.number(1), defined_fn(g)}});
        return compacted(all);
    }
    if (e->is(exp_fn)) {
        periodic_term result{g_.number(1), g_.number(1)};
        for (const periodic_term& term : *inner) {
            const expr whole = term.periodic * term.slow;
            if (kinds_of(whole) == mixed) return std::nullopt;
            expr& part = kinds_of(whole) == slow ? result.slow : result.periodic;
            part = part * exp(whole);
        }
        return terms{result};
    }
    if (inner->size() != 1 || !is_homogeneous(*e->callee)) return std::nullopt;
    const int sign = ray_.sign(slow_in_x(inner->front().slow));
    if (sign == 0) return std::nullopt;
    const expr of_periodic = with_argument(e, sign * inner->front().periodic);
    const expr positive = sign * inner->front().slow;
    if (e->is(log_fn)) return terms{{of_periodic, g_.number(1)}, {g_.number(1), log(positive)}};
    return terms{{of_periodic, e->is(sign_fn) ? g_.number(1) : e->is(abs_fn) ? positive : with_argument(e, positive)}};
}

/// The part of an argument about which the function is expanded. Any choice is right; a poor one leaves a large
/// remainder. Null if none would separate.
expr periodic_form::dominant_part(expr u, const function_record& function) {
    const std::optional<terms>& parts = terms_in(substitute(u, g_.number(0)));
    if (!parts) return {};
    if (parts->size() == 1 && is_homogeneous(function)) return parts->front().periodic * parts->front().slow;
    std::vector<operand> pure;
    std::optional<scale> top;
    expr top_coefficient;
    for (const periodic_term& term : *parts) {
        const expr whole = term.periodic * term.slow;
        if (term.periodic->is_constant || (&function == &exp_fn && kinds_of(whole) != mixed)) pure.push_back({whole});
        const std::optional<scale_term> leader = ray_.first_term(slow_in_x(term.slow));
        if (!leader || !leader->exact) return {};
        const int order = top ? ray_.trend(leader->size / *top).value_or(-1) : 1;
        if (order > 0) top = leader->size;
        if (order >= 0) top_coefficient = (order > 0 ? g_.number(0) : top_coefficient) + leader->exact * term.periodic;
    }
    const bool is_led_by_atoms = top && !top_coefficient->is_constant && &function != &exp_fn;
    if (!is_led_by_atoms || !(top->is_one() || is_homogeneous(function))) return g_.sum(std::move(pure));
    return top_coefficient * substitute(as_formula(*top, g_), g_.variable(1));
}

/// An expression that is e where the parameter is 1. Null if a jump would move with the parameter.
expr periodic_form::with_parameter(expr e) {
    expr_map<expr> image;
    for (const expr original : nodes_of({e})) {
        if (original->operands.empty() || original->is_constant) continue;
        if ((original->is(select_fn) || original->is(defined_fn)) && terms_in(original)) continue;
        std::vector<operand> operands = original->operands;
        for (operand& item : operands) {
            if (const auto found = image.find(item.term); found != image.end()) item.term = found->second;
            // Multiplying a power out would be exact, but would swell whatever is expanded around it.
            const bool is_base =
                original->kind == op::product && (item.weight < 0 || (item.weight > 1 && item.term->kind == op::sum));
            if ((is_base || original->is_function()) && (kinds_of(item.term) & mixed) == mixed) {
                const expr dominant = dominant_part(item.term, is_base ? power_fn : *original->callee);
                if (!dominant) return {};
                const std::optional<terms>& rest = terms_in(substitute(item.term, g_.number(0)) - dominant);
                if (rest && (kinds_of(item.term) & parameter) == 0) {  // term by term, so that nothing in it cancels
                    item.term = dominant;
                    for (const auto& [p, g] : compacted(*rest)) item.term = item.term + g_.variable() * p * g;
                } else if (!rest || !compacted(*rest).empty()) {
                    item.term = dominant + g_.variable() * (item.term - dominant);
                }
            }
            if (is_piecewise(original) && (kinds_of(item.term) & parameter) != 0) return {};
        }
        image.emplace(original, rebuild(original, std::move(operands)));
    }
    return image.contains(e) ? image.at(e) : e;
}

std::optional<separation> periodic_form::separate(int order) try {
    // A periodic factor need only be integrable, so it stays out of the remainder.
    expr weight = g_.number(1);
    std::vector<operand> others = factors_of(split_coefficient(formula_).term);
    for (operand& item : others) {
        const std::optional<terms>& parts = terms_in(item.term);
        if (!parts || parts->size() != 1) continue;
        weight = weight * power(parts->front().periodic, item.weight);
        item.term = parts->front().slow;
    }
    const expr family = with_parameter(split_coefficient(formula_).weight * g_.product(others));
    if (!family) return std::nullopt;
    const bool is_exact = (kinds_of(family) & parameter) == 0;
    taylor_expansion series(g_.number(0));
    terms all;
    for (int k = 0; k < (is_exact ? 1 : order); ++k) {
        const std::optional<terms>& parts = terms_in(series.coefficient(family, k));
        if (!parts || all.size() > most_periodic_terms) return std::nullopt;
        all.insert(all.end(), parts->begin(), parts->end());
    }
    separation result{grouped(all, &periodic_term::periodic, &periodic_term::slow), g_.number(0), weight};
    for (periodic_term& term : result.terms) term = {weight * term.periodic, slow_in_x(term.slow)};
    if (!is_exact) {
        // The family itself goes along, since Taylor's theorem needs it smooth for every value of the parameter.
        const expr last = taylor_expansion(g_.variable()).coefficient(family, order) + defined_fn(family);
        result.remainder = slow_in_x(substitute(last, g_.any_value(span(0, 1))));
    }
    return result;
} catch (const no_derivative&) {
    return std::nullopt;
}

}  // namespace antiquad::detail
