#include "algebra/calculus.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

const rational half(1, 2);

expr constant_order(expr e) {
    if (!e->order()->is_constant) throw no_derivative();
    return e->order();
}

/// F'(u) for a node F(v, u) with a constant order v.
expr outer_derivative_with_order(expr e) {
    const expr u = e->argument();
    const expr v = constant_order(e);
    const auto next = [&](op function) { return call(function, v + 1, u); };
    switch (e->kind) {
        case op::power: return v * power(u, v - 1);
        case op::bessel_y:
        case op::bessel_k: return v * e / u - next(e->kind);
        case op::bessel_k_scaled: return (1 + (v + half) / u) * e - next(e->kind);
        case op::bessel_i_scaled: return ((v + half) / u - 1) * e + next(e->kind);
        case op::bessel_j_by_order:
        case op::bessel_j_regular: return -(u * next(e->kind)) / 2;
        case op::bessel_i_by_order:
        case op::bessel_i_regular: return u * next(e->kind) / 2;
        case op::hankel_p: return (v + half) * e / u + call(op::hankel_q, v, u) - next(op::hankel_q);
        case op::hankel_q: return (v + half) * e / u - call(op::hankel_p, v, u) + next(op::hankel_p);
        default: return next(e->kind);
    }
}

/// F'(u) for a function node F(u).
expr outer_derivative(expr e) {
    if (e->operands.size() == 2) return outer_derivative_with_order(e);
    graph& g = *e->owner;
    const expr u = e->argument();
    switch (e->kind) {
        case op::exp: return e;
        case op::log: return 1 / u;
        case op::sin: return call(op::cos, u);
        case op::cos: return -call(op::sin, u);
        case op::sinh: return call(op::cosh, u);
        case op::cosh: return call(op::sinh, u);
        case op::asin: return power(1 - u * u, -half);
        case op::atan: return 1 / (1 + u * u);
        case op::asinh: return power(1 + u * u, -half);
        case op::acosh: return power(u * u - 1, -half);
        case op::erf: return 2 * call(op::exp, -(u * u)) / power(g.pi(), half);
        case op::erfc: return -2 * call(op::exp, -(u * u)) / power(g.pi(), half);
        case op::gamma: return e * call(op::polygamma, g.number(0), u);
        case op::lgamma: return call(op::polygamma, g.number(0), u);
        case op::airy: return call(op::airy_prime, u);
        case op::airy_prime: return u * call(op::airy, u);
        case op::lambertw: return call(op::exp, -e) / (1 + e);
        case op::ellipk: return (call(op::ellipe, u) / (1 - u) - e) / (2 * u);
        case op::ellipe: return (e - call(op::ellipk, u)) / (2 * u);
        case op::erfc_scaled: return (2 * u + 1 / u) * e - 2 * u;
        case op::lgamma_scaled: return (e - call(op::digamma_scaled, u)) / u;
        case op::digamma_scaled: return 2 * e / u + 12 * u + 6 - 12 * u * u * call(op::polygamma, g.number(1), u);
        case op::zeta_scaled:
        case op::ellipk_regular: throw no_derivative();
        case op::sinc: return (call(op::cos, u) - e) / u;
        case op::abs: return call(op::sign, u);
        default: return g.number(0);
    }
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

}  // namespace

expr substitute(expr e, expr replacement) {
    if (replacement->kind == op::variable) return e;
    // The rule sees rebuilt nodes, in which the variable may stand anew; so this is a walk of its own.
    expr_map<expr> image;
    for (const expr original : nodes_of({e})) {
        if (original->kind == op::deflate) {
            image.emplace(original, image.at(original->argument()) * power(replacement, -original->operands[0].weight));
        } else {
            image.emplace(original, original->kind == op::variable ? replacement : with_operands_from(original, image));
        }
    }
    return image.at(e);
}

expr taylor_expansion::coefficient(expr e, int k) {
    if (e->is_constant) return k == 0 ? e : number_like(e, 0);
    if (k == 0 && centre_->kind == op::variable) return e;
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
    if (e->kind == op::variable) return k == 0 ? centre_ : g.number(k == 1 ? 1 : 0);
    if (e->kind == op::deflate) {
        if (!centre_->is_zero()) return coefficient(as_quotient(e), k);
        return coefficient(e->argument(), k + static_cast<int>(e->operands[0].weight.to_long()));
    }
    if (k == 0 || e->kind == op::sum) {
        std::vector<operand> operands = e->operands;
        for (operand& item : operands) item.term = coefficient(item.term, k);
        return k == 0 ? rebuild(e, std::move(operands)) : g.sum(std::move(operands));
    }
    if (e->kind == op::product) return of_product(e, k);
    if (e->kind == op::power && !e->order()->is_constant) {
        return by_chain_rule(e->order() * call(op::log, e->argument()), e, k);
    }
    return by_chain_rule(e->argument(), outer_derivative(e), k);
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

std::vector<expr> branch_arguments(expr function) {
    const expr u = function->argument();
    switch (function->kind) {
        case op::log:
        case op::power:
        case op::gamma:
        case op::lgamma:
        case op::polygamma:
        case op::bessel_y:
        case op::bessel_k: return {u};
        case op::hankel_p:
        case op::hankel_q:
        case op::bessel_k_scaled:
        case op::bessel_i_scaled:
        case op::erfc_scaled:
        case op::lgamma_scaled:
        case op::digamma_scaled: return {u, u * u};
        case op::zeta_scaled: return {u - 2, power(u - 2, 2)};
        case op::asin: return {1 - u, 1 + u};
        case op::atan:
        case op::asinh: return {1 + u * u};
        case op::acosh: return {u - 1};
        case op::lambertw: return {u + call(op::exp, number_like(u, -1))};
        case op::ellipk:
        case op::ellipk_regular:
        case op::ellipe: return {1 - u};
        default: return {};
    }
}

}  // namespace antiquad::detail
