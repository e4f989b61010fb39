#include "functions/forms.hpp"

#include <algorithm>
#include <string>

#include "algebra/constants.hpp"
#include "algebra/invalid_input.hpp"

namespace antiquad::detail {

void check_degree(expr n) {
    if (n->is_integer() && n->value > highest_degree) {
        throw invalid_input("the degree of a polynomial, or the order of polygamma, may be at most " +
                            std::to_string(highest_degree));
    }
}

std::optional<long> terminating_degree(expr a) {
    const bool ends = a->is_integer() && a->value <= 0 && a->value >= -highest_degree;
    return ends ? std::optional(-a->value.to_long()) : std::nullopt;
}

expr rising(expr a, long n) {
    if (a->is_number()) {
        rational product = 1;
        for (long k = 0; k < n; ++k) product = product * (a->value + k);
        return number_like(a, product);
    }
    std::vector<operand> factors;
    for (long k = 0; k < n; ++k) factors.push_back({a + k});
    return a->owner->product(factors);
}

expr polynomial_in(expr u, const std::vector<expr>& coefficients) {
    std::vector<operand> terms;
    terms.reserve(coefficients.size());
    for (const expr c : coefficients) terms.push_back({c * power(u, static_cast<long>(terms.size()))});
    return u->owner->sum(std::move(terms));
}

linear_equation equation_from(expr call, std::initializer_list<std::initializer_list<rational>> coefficients) {
    linear_equation equation;
    for (const auto& polynomial : coefficients) {
        std::vector<expr> numbers;
        for (const rational& c : polynomial) numbers.push_back(number_like(call, c));
        equation.coefficients.push_back(polynomial_in(call->argument(), numbers));
    }
    return equation;
}

bool is_surely_positive(expr e) { return e->is_constant && constant_at(e, 64) > 0; }

bool is_ever_below(expr u, long level, stretch_view& view) {
    const auto is_low = [&](const ball& value) { return value.midpoint() < level; };
    return is_low(view.value(u)) || std::ranges::any_of(view.end_values(u), is_low);
}

expr local_form_near_one(expr e, stretch_view& view) {
    constexpr long nearness = 256;
    if (e->is_constant || !e->has_constant_parameters() || cuts_of(e).empty()) return e;
    if (view.side_beyond(1 / (1 - e->argument()), nearness) <= 0) return e;
    const expr form = e->callee->at_singular_point(e, number_like(e, 1));
    return form ? form : e;
}

bool is_in_far_sector(const complex_ball& v) {
    return ball(v.imaginary().upper()) <= v.real() && ball(v.lower()) > ball(299) / 100;
}

std::vector<expr> outside_far_sector(expr e) {
    const expr margin = e->argument() * e->argument() - 9;
    return {e->argument(), margin, margin * margin};
}

}  // namespace antiquad::detail
