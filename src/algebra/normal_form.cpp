#include "algebra/normal_form.hpp"

#include "algebra/constants.hpp"
#include "algebra/elementary.hpp"

namespace antiquad::detail {
namespace {

/// A product that would have more terms is left as it is.
constexpr std::size_t most_expanded_terms = 400;
constexpr long highest_expanded_power = 24;
constexpr unsigned long largest_trial_divisor = 1000;

bool is_positive_constant(expr e) { return constant_at(e, 64) > 0; }

std::vector<operand> addends_with_number(expr e) {
    std::vector<operand> terms = terms_of(e);
    if (e->kind == op::sum && !e->value.is_zero()) terms.push_back({number_like(e, 1), e->value});
    return terms;
}

expr log_of_whole(const fmpz* n, graph& g) {
    rational rest;
    fmpz_set(fmpq_numref(rest.get()), n);
    std::vector<operand> terms;
    for (unsigned long p = 2; p <= largest_trial_divisor && !rest.is_one(); ++p) {
        if (fmpz_fdiv_ui(rest.numerator(), p) != 0) continue;
        const rational prime(static_cast<long>(p));
        terms.push_back(
            {log(g.number(prime)), fmpz_remove(fmpq_numref(rest.get()), rest.numerator(), prime.numerator())});
    }
    terms.push_back({log(g.number(rest))});
    return g.sum(std::move(terms));
}

class normaliser {
public:
    expr of(expr e) {
        if (const auto known = forms_.find(e); known != forms_.end()) return known->second;
        const expr form = compute(e);
        return forms_[e] = form;
    }

private:
    /// Of a positive normal form.
    static expr logarithm(expr u) {
        graph& g = *u->owner;
        if (u->is_number()) return log_of_whole(u->value.numerator(), g) - log_of_whole(u->value.denominator(), g);
        const operand scaled = split_coefficient(u);
        const std::vector<operand> factors = factors_of(scaled.term);
        const auto is_positive = [](const operand& item) { return is_positive_constant(item.term); };
        if (scaled.weight < 0 || !std::all_of(factors.begin(), factors.end(), is_positive)) return log(u);
        std::vector<operand> terms{{logarithm(g.number(scaled.weight))}};
        for (const auto& [base, exponent] : factors) terms.push_back({log(base), exponent});
        return g.sum(std::move(terms));
    }

    /// The whole part of each multiple of a logarithm comes out as a power.
    static expr exponential(expr u) {
        std::vector<operand> powers;
        for (const auto& [term, weight] : terms_of(u)) {
            if (!term->is(log_fn) || term->argument()->kind == op::pi) continue;
            powers.push_back({term->argument(), weight.floor()});
            u = u - weight.floor() * term;
        }
        powers.push_back({exp(u)});
        return u->owner->product(powers);
    }

    /// Puts a product of two monomials in order: exponentials may have merged, and a cosine may be squared.
    expr monomial(expr e) {
        const operand scaled = split_coefficient(e);
        for (const auto& [base, exponent] : factors_of(scaled.term)) {
            if (base->is(exp_fn)) {
                const expr ordered = exponential(base->argument());
                if (ordered != base) return times(e / base, of_ordered(ordered));
            } else if (base->is(cos_fn) && exponent >= 2 && exponent <= highest_expanded_power) {
                return times(e / (base * base), 1 - power(sin(base->argument()), 2));
            } else if (base->kind == op::sum && exponent > 0 && exponent <= highest_expanded_power && e != base) {
                return times(e / base, base);
            }
        }
        return e;
    }

    expr of_ordered(expr e) { return e->kind == op::product || split_coefficient(e).term != e ? monomial(e) : e; }

    expr times(expr a, expr b) {
        const std::vector<operand> left = addends_with_number(a);
        const std::vector<operand> right = addends_with_number(b);
        if (left.size() * right.size() > most_expanded_terms || ++products_ > 16 * most_expanded_terms) return a * b;
        std::vector<operand> terms;
        for (const operand& s : left) {
            for (const operand& t : right) terms.push_back({monomial(s.term * t.term), s.weight * t.weight});
        }
        return a->owner->sum(std::move(terms));
    }

    expr compute(expr e) {
        graph& g = *e->owner;
        if (e->kind == op::pi) return exp(log(e));
        if (e->operands.empty()) return e;
        std::vector<operand> operands = e->operands;
        if (is_wave(e)) return e;  // its identities need pi as it is
        for (operand& item : operands) item.term = of(item.term);
        if (e->kind == op::product) {
            expr product = g.number(1);
            for (const auto& [base, exponent] : operands) product = times(product, power(base, exponent));
            return product;
        }
        const expr u = operands.back().term;
        if (e->is(exp_fn)) return of_ordered(exponential(u));
        if (e->is(log_fn) && is_positive_constant(u)) return logarithm(u);
        if (e->is(power_fn) && is_positive_constant(u))
            return of_ordered(exponential(times(operands[0].term, logarithm(u))));
        return e->kind == op::sum ? rebuild(e, std::move(operands)) : e;
    }

    expr_map<expr> forms_;
    std::size_t products_ = 0;
};

}  // namespace

expr normal_form(expr constant) { return normaliser().of(constant); }

}  // namespace antiquad::detail
