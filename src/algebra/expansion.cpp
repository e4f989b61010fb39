#include "algebra/expansion.hpp"

#include "algebra/elementary.hpp"

namespace antiquad::detail {
namespace {

/// Brings expressions over one denominator, and multiplies both parts out.
class polynomial_expander {
public:
    struct fraction {
        expr top;
        expr bottom;
    };

    explicit polynomial_expander(graph& nodes) : g_(nodes) {}

    bool has_given_up() const { return products_ > most_products; }

    fraction of(expr e) {
        if (const auto known = known_.find(e); known != known_.end()) return known->second;
        return known_.emplace(e, compute(e)).first->second;
    }

private:
    static constexpr std::size_t most_products = 20'000;  ///< A few hundredths of a second.
    static constexpr long highest_power = 16;

    static std::vector<operand> summands(expr e) {
        std::vector<operand> all = e->is_number() ? std::vector<operand>() : terms_of(e);
        if (e->is_number() || e->kind == op::sum) all.push_back({number_like(e, 1), e->value});
        return all;
    }

    expr times(expr a, expr b) {
        std::vector<operand> terms;
        for (const operand& left : summands(a)) {
            for (const operand& right : summands(b)) {
                if (++products_ > most_products) return a;
                terms.push_back({without_squared_roots(left.term * right.term), left.weight * right.weight});
            }
        }
        return g_.sum(std::move(terms));
    }

    /// Radicands that differ by the square of a simple fraction get the same root.
    static expr canonical_root(expr u) {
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

    expr without_squared_roots(expr monomial) {
        for (const auto& [factor, exponent] : factors_of(split_coefficient(monomial).term)) {
            if (!factor->is(power_fn) || factor->parameter() != g_.number({1, 2}) || exponent < 2) continue;
            const fraction base = of(factor->argument());
            if (base.bottom->is_number()) return times(monomial / power(factor, 2), base.top / base.bottom);
        }
        return monomial;
    }

    fraction compute(expr e) {
        const expr one = g_.number(1);
        if (e->kind == op::sum) {
            fraction total{g_.number(e->value), one};
            for (const auto& [term, weight] : e->operands) {
                const auto [top, bottom] = of(term);
                total = bottom == total.bottom ? fraction{total.top + weight * top, bottom}
                                               : fraction{times(total.top, bottom) + weight * times(top, total.bottom),
                                                          times(total.bottom, bottom)};
            }
            return total;
        }
        if (e->kind == op::product) {
            fraction total{one, one};
            for (const auto& [base, exponent] : e->operands) {
                if (exponent > highest_power || exponent < -highest_power) return {e, one};
                fraction factor = of(base);
                if (exponent.sign() < 0) std::swap(factor.top, factor.bottom);
                for (long i = 0; i < std::abs(exponent.to_long()); ++i) {
                    total = {times(total.top, factor.top), times(total.bottom, factor.bottom)};
                }
            }
            return total;
        }
        if (!e->is_function()) return {e, one};
        if (e->is(power_fn) && e != sqrt(e->argument()) && (2 * e->parameter())->is_integer()) {
            return of(power(sqrt(e->argument()), 2 * e->parameter()));
        }
        const fraction argument = of(e->argument());
        const expr u = argument.top / argument.bottom;
        return {e == sqrt(e->argument()) ? canonical_root(u) : with_argument(e, u), one};
    }

    graph& g_;
    expr_map<fraction> known_;
    std::size_t products_ = 0;
};

}  // namespace

bool expands_to_zero(expr e) {
    polynomial_expander expander(*e->owner);
    const auto [top, bottom] = expander.of(e);
    return top->is_zero() && !bottom->is_zero() && !expander.has_given_up();
}

expr expanded_numerator(expr e) {
    polynomial_expander expander(*e->owner);
    const expr top = expander.of(e).top;
    return expander.has_given_up() ? e : top;
}

}  // namespace antiquad::detail
