#include "algebra/normal_form.hpp"

#include <algorithm>

#include "algebra/constants.hpp"
#include "algebra/elementary.hpp"

namespace antiquad::detail {
namespace {

/// A product that would have more terms is left as it is, and so are all once the total is spent.
constexpr std::size_t most_expanded_terms = 1000;
constexpr std::size_t most_terms_in_all = 20'000;  // a few hundredths of a second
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

/// Of a positive constant.
expr split_logarithm(expr u) {
    graph& g = *u->owner;
    if (u->is_number()) return log_of_whole(u->value.numerator(), g) - log_of_whole(u->value.denominator(), g);
    const operand scaled = split_coefficient(u);
    const std::vector<operand> factors = factors_of(scaled.term);
    const auto is_positive = [](const operand& item) { return is_positive_constant(item.term); };
    if (scaled.weight < 0 || !std::ranges::all_of(factors, is_positive)) return log(u);
    std::vector<operand> terms{{split_logarithm(g.number(scaled.weight))}};
    for (const auto& [base, exponent] : factors) terms.push_back({log(base), exponent});
    return g.sum(std::move(terms));
}

/// The whole part of each multiple of a logarithm comes out as a power.
expr reduced_exponential(expr u) {
    std::vector<operand> powers;
    for (const auto& [term, weight] : terms_of(u)) {
        if (!term->is(log_fn) || term->argument()->kind == op::pi) continue;
        powers.push_back({term->argument(), weight.floor()});
        u = u - weight.floor() * term;
    }
    powers.push_back({exp(u)});
    return u->owner->product(powers);
}

/// Radicands that differ by the square of a simple fraction get the same root.
expr canonical_root(expr u) {
    constexpr long largest_divisor = 30;
    if (u->kind != op::sum) return sqrt(u);
    const rational& lead = u->value.is_zero() ? u->operands[0].weight : u->value;
    rational outside;
    fmpz_set(fmpq_numref(outside.get()), lead.denominator());
    outside = 1 / outside;
    for (long d = 2; d <= largest_divisor; ++d) {
        while ((lead / (outside * d).power(2)).is_integer()) outside = outside * d;
    }
    return outside * sqrt(u / outside.power(2));
}

/// The product of the highest power of each factor.
expr common_multiple(expr a, expr b) {
    std::vector<operand> missing = factors_of(b / a);
    std::erase_if(missing, [](const operand& item) { return item.weight < 0; });
    return a * a->owner->product(missing);
}

/// Works with Laurent polynomials in which a sum that is divided by is one more symbol.
class normaliser {
public:
    normaliser(graph& owner, bool is_of_constant) : g_(owner), is_of_constant_(is_of_constant) {}

    expr of(expr e) {
        if (const auto known = forms_.find(e); known != forms_.end()) return known->second;
        const expr form = compute(e);
        return forms_[e] = form;
    }

    /// Clears the divisors that are sums or that vary. Those within them surface in turn.
    fraction over_one_denominator(expr form) {
        constexpr int deepest_nesting = 4;
        fraction result{form, g_.number(1)};
        for (int depth = 0; depth < deepest_nesting && !result.top->is_number(); ++depth) {
            expr bottom = g_.number(1);
            for (const operand& item : terms_of(result.top)) bottom = common_multiple(bottom, divisors_in(item.term));
            if (bottom->is_number()) break;
            std::vector<operand> terms = addends_with_number(result.top);
            for (operand& item : terms) item.term = ordered(item.term * bottom);
            result = {g_.sum(std::move(terms)), result.bottom * bottom};
        }
        return result;
    }

private:
    expr divisors_in(expr monomial) const {
        std::vector<operand> divisors;
        for (const auto& [base, exponent] : factors_of(monomial)) {
            const bool is_cleared = base->kind == op::sum || !base->is_constant;
            if (exponent < 0 && is_cleared) divisors.push_back({base, -exponent});
        }
        return g_.product(divisors);
    }

    /// Puts a product of two monomials in order: exponentials may have merged, and a factor may be squared.
    expr ordered(expr e) {
        for (const auto& [base, exponent] : factors_of(split_coefficient(e).term)) {
            if (base->is(exp_fn) && is_of_constant_) {
                const expr reduced = reduced_exponential(base->argument());
                if (reduced != base) return times(e / base, ordered(reduced));
            }
            if (exponent < 1 || exponent > highest_expanded_power || e == base) continue;
            if (base->kind == op::sum) return times(e / base, base);
            if (exponent < 2 || !base->is_function()) continue;
            if (base->is(cos_fn)) return times(e / (base * base), 1 - power(sin(base->argument()), 2));
            if (is_square_root(base)) return times(e / (base * base), base->argument());
        }
        return e;
    }

    bool is_square_root(expr e) const { return e->is(power_fn) && e->parameter() == g_.number({1, 2}); }

    expr times(expr a, expr b) {
        const std::vector<operand> left = addends_with_number(a);
        const std::vector<operand> right = addends_with_number(b);
        const std::size_t count = left.size() * right.size();
        if (count > most_expanded_terms || (terms_made_ += count) > most_terms_in_all) return a * b;
        std::vector<operand> terms;
        for (const operand& s : left) {
            for (const operand& t : right) terms.push_back({ordered(s.term * t.term), s.weight * t.weight});
        }
        return g_.sum(std::move(terms));
    }

    expr compute(expr e) {
        if (e->kind == op::pi && is_of_constant_) return exp(log(e));
        if (e->operands.empty() || e->kind == op::deflate) return e;
        if (e->is_function()) return is_of_constant_ ? of_constant_call(e) : of_call(e);
        std::vector<operand> operands = e->operands;
        for (operand& item : operands) item.term = of(item.term);
        if (e->kind == op::sum) return rebuild(e, std::move(operands));
        expr product = g_.number(1);
        for (const auto& [base, exponent] : operands) product = times(product, power(base, exponent));
        return product;
    }

    expr of_call(expr e) {
        if (!e->is(power_fn) || !(2 * e->parameter())->is_integer()) return with_argument(e, of(e->argument()));
        return times(g_.number(1), power(canonical_root(of(e->argument())), 2 * e->parameter()));
    }

    expr of_constant_call(expr e) {
        if (e->is(exp_fn)) return ordered(reduced_exponential(of(e->argument())));
        if (is_wave(e)) return normaliser(g_, false).of(e);  // its identities need pi as it is
        if ((!e->is(log_fn) && !e->is(power_fn)) || !is_positive_constant(e->argument())) return e;
        const expr logarithm = split_logarithm(of(e->argument()));
        return e->is(log_fn) ? logarithm : ordered(reduced_exponential(times(of(e->parameter()), logarithm)));
    }

    graph& g_;
    bool is_of_constant_;
    expr_map<expr> forms_;
    std::size_t terms_made_ = 0;
};

}  // namespace

fraction normal_form(expr e) {
    normaliser forms(*e->owner, e->is_constant);
    return forms.over_one_denominator(forms.of(e));
}

expr as_number_if_whole(expr constant) {
    constexpr long bits = 64;
    if (constant->is_number()) return constant;
    const ball value = constant_at(constant, bits);
    rational whole;
    if (value.upper().log2() > bits || arb_get_unique_fmpz(fmpq_numref(whole.get()), value.get()) == 0) return constant;
    return value.radius().is_zero() || expands_to_zero(constant - whole) ? number_like(constant, whole) : constant;
}

}  // namespace antiquad::detail
