#include "algebra/calculus.hpp"

#include <algorithm>

#include "algebra/constants.hpp"

namespace antiquad::detail {
namespace {

/// F'(u) for a call F(u).
expr outer_derivative(expr e) {
    if (e->callee->derivative == nullptr || !e->has_constant_parameters()) throw no_derivative();
    return e->callee->derivative(e);
}

expr as_quotient(expr deflated) {
    return deflated->argument() * power(deflated->owner->variable(), -deflated->operands[0].weight);
}

/// -1 stands for "not a polynomial".
long degree_from_operands(expr e, const expr_map<long>& degrees) {
    constexpr long too_high = 1'000'000;
    if (e->is_constant) return 0;
    if (e->kind == op::variable) return 1;
    if (e->kind != op::sum && e->kind != op::product) return -1;
    long degree = 0;
    for (const operand& item : e->operands) {
        const long inner = degrees.at(item.term);
        if (inner == 0) continue;
        if (inner < 0 || (e->kind == op::product && (item.weight < 0 || item.weight > too_high))) return -1;
        degree = e->kind == op::sum ? std::max(degree, inner) : degree + inner * item.weight.to_long();
        if (degree >= too_high) return -1;
    }
    return degree;
}

/// The constant by which `part` is multiplied in the terms of e.
expr coefficient_of(expr part, expr e) {
    std::vector<operand> terms = e->kind == op::sum ? e->operands : std::vector<operand>{{e}};
    for (operand& item : terms) item.term = item.term / part;
    std::erase_if(terms, [](const operand& item) { return !item.term->is_constant; });
    return e->owner->sum(std::move(terms));
}

}  // namespace

expr substitute(expr e, expr replacement, long index) {
    const expr variable = e->owner->variable(index);
    if (replacement == variable) return e;
    // The rule sees rebuilt nodes, in which the variable may stand anew; so this is a walk of its own.
    expr_map<expr> image;
    for (const expr original : nodes_of({e})) {
        if (original->kind == op::deflate && index == 0) {
            image.emplace(original, image.at(original->argument()) * power(replacement, -original->operands[0].weight));
        } else {
            image.emplace(original, original == variable ? replacement : with_operands_from(original, image));
        }
    }
    return image.at(e);
}

expr taylor_expansion::coefficient(expr e, int k) {
    if (e->is_constant) return k == 0 ? e : number_like(e, 0);
    if (k == 0 && centre_->kind == op::variable && centre_->value.is_zero()) return e;
    std::vector<expr>& known = known_[e];
    if (known.size() <= static_cast<std::size_t>(k)) known.resize(k + 1);
    if (!known[k]) {
        const expr result = compute(e, k);  // may resize `known`
        known[k] = result;
    }
    return known[k];
}

expr taylor_expansion::compute(expr e, int k) {
    graph& g = *e->owner;
    if (e->kind == op::variable && !e->value.is_zero()) return k == 0 ? e : g.number(0);
    if (e->kind == op::variable) return k == 0 ? centre_ : g.number(k == 1 ? 1 : 0);
    if (e->kind == op::unknown) throw no_derivative();
    if (e->is(narrowed_fn)) return coefficient(e->argument(), k);
    if (e->kind == op::deflate) {
        if (!centre_->is_zero()) return coefficient(as_quotient(e), k);
        return coefficient(e->argument(), k + static_cast<int>(e->operands[0].weight.to_long()));
    }
    if (k == 0 || e->kind == op::sum) {
        std::vector<operand> operands = e->operands;
        for (operand& item : operands) item.term = coefficient(item.term, k);
        if (k > 0) return g.sum(std::move(operands));
        const expr value = rebuild(e, std::move(operands));
        return check_value(e, value), value;
    }
    if (centre_->is_constant) coefficient(e, 0);  // for its checks
    if (e->kind == op::product) return of_product(e, k);
    if (e->is(power_fn) && !e->parameter()->is_constant) {
        return by_chain_rule(e->parameter() * log(e->argument()), e, k);
    }
    if (e->callee->partial == nullptr) return by_chain_rule(e->argument(), outer_derivative(e), k);
    std::vector<operand> terms;
    for (std::size_t j = 0; j < e->operands.size(); ++j) {
        if (!e->parameter(j)->is_constant)
            terms.push_back({by_chain_rule(e->parameter(j), e->callee->partial(e, j), k)});
    }
    return g.sum(std::move(terms));
}

/// A step with no value at the centre could otherwise be hidden by a factor that is 0 there, or cancel against another.
void taylor_expansion::check_value(expr e, expr value) {
    const auto check = [](expr c) {
        if (c->is_constant && !constant_at(c, 64).is_finite() && !accurate_constant(c, 2).is_finite())
            throw no_derivative();
    };
    if (e->is_function()) check(value);
    for (const auto& [base, exponent] : e->operands) {
        if (e->kind == op::product && exponent < 0) check(1 / coefficient(base, 0));
    }
}

expr taylor_expansion::of_product(expr e, int k) {
    graph& g = *e->owner;
    const std::vector<operand>& factors = e->operands;
    if (factors.size() == 1) {
        const auto& [base, exponent] = factors[0];
        return by_chain_rule(base, exponent * power(base, exponent - 1), k);
    }
    const auto middle = factors.begin() + static_cast<std::ptrdiff_t>(factors.size() / 2);
    const expr left = g.product({factors.begin(), middle});
    const expr right = g.product({middle, factors.end()});
    std::vector<operand> terms;
    for (int j = 0; j <= k; ++j) {
        if (const expr first = coefficient(left, j); !first->is_zero()) {
            terms.push_back({first * coefficient(right, k - j)});
        }
    }
    return g.sum(std::move(terms));
}

/// h = F(u) has h' = F'(u) u', so k h_k = sum_j j u_j [F'(u)]_(k-j).
expr taylor_expansion::by_chain_rule(expr argument, expr outer_derivative, int k) {
    std::vector<operand> terms;
    for (int j = 1; j <= k; ++j) {
        if (const expr inner = coefficient(argument, j); !inner->is_zero()) {
            terms.push_back({inner * coefficient(outer_derivative, k - j), rational(j, k)});
        }
    }
    return argument->owner->sum(std::move(terms));
}

expr derivative(expr e) { return taylor_expansion(e->owner->variable()).coefficient(e, 1); }

std::optional<long> polynomial_degree(expr e) {
    expr_map<long> degrees;
    for (const expr part : nodes_of({e})) {
        const long degree = degree_from_operands(part, degrees);
        if (degree < 0) return std::nullopt;
        degrees.emplace(part, degree);
    }
    return degrees.at(e);
}

expr recentre(expr e, expr centre) {
    constexpr long highest_degree = 24;
    graph& g = *e->owner;
    taylor_expansion series(centre);
    const auto varies = [](const operand& item) { return !item.term->is_constant; };
    return transform(e, [&](expr part) {
        if (part->kind != op::sum || part->is_constant || split_coefficient(part).term != part) return part;
        // With one varying term there is no overestimate, and the rewriting serves only to expose an exact zero.
        const bool is_single = std::count_if(part->operands.begin(), part->operands.end(), varies) == 1;
        const std::optional<long> degree = polynomial_degree(part);
        if (!degree || *degree < 2 || *degree > highest_degree) return part;
        if (is_single && !series.coefficient(part, 0)->is_zero()) return part;
        std::vector<operand> terms;
        for (int k = 0; k <= *degree; ++k) {
            terms.push_back({series.coefficient(part, k) * power(g.variable() - centre, k)});
        }
        return g.sum(std::move(terms));
    });
}

expr with_powers_joined(expr e) {
    graph& g = *e->owner;
    const expr u = g.variable();
    const auto is_root = [&](expr part) { return part->is(power_fn) && part->argument() == u; };
    return transform(e, [&](expr part) {
        if (part->is_constant) return part;
        if (const operand base = part->is(power_fn) ? split_coefficient(part->argument()) : operand();
            base.weight > 0 && !base.weight.is_one()) {
            return power(g.number(base.weight), part->parameter()) *
                   with_powers_joined(power(base.term, part->parameter()));
        }
        if (part->is(power_fn) && is_root(part->argument()))
            return power(u, part->parameter() * part->argument()->parameter());
        if (part->is(power_fn) && part->argument()->kind == op::product) {
            const std::vector<operand>& inner = part->argument()->operands;
            if (inner.size() == 1 && inner[0].term == u) return power(u, inner[0].weight * part->parameter());
        }
        if (part->is(exp_fn)) {
            const expr times_log = coefficient_of(log(u), part->argument());
            const expr rest = part->argument() - times_log * log(u);
            return power(u, times_log) * exp(rest);
        }
        if (part->kind != op::product) return part;
        std::vector<operand> factors = part->operands;
        for (operand& factor : factors) {
            if (is_root(factor.term)) factor = {power(u, factor.weight * factor.term->parameter())};
        }
        return g.product(factors);
    });
}

}  // namespace antiquad::detail
