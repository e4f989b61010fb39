#include "algebra/divided_difference.hpp"

#include <algorithm>

#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

ball from_zero_to(const ball& d) { return hull(ball(), d); }
complex_ball from_zero_to(const complex_ball& d) { return {from_zero_to(d.real()), from_zero_to(d.imaginary())}; }

/// Every point from a to a + d.
const function_record line_segment_fn{
    .names = "segment",
    .arguments = "a,d",
    .real = [](real_arguments a) { return a[0] + from_zero_to(a[1]); },
    .complex = [](complex_arguments a) { return a[0] + from_zero_to(a[1]); },
    .simplify = [](expr e) { return e->argument()->is_zero() ? e->parameter() : expr(); },
    .is_cheap = true,
};

/// The operands of a remainder. The function on the segment is there for its guards.
enum remainder_operand : std::uint8_t {
    its_order,
    its_numerator,
    coefficient_on_segment,
    function_on_segment,
    its_step
};

/// The remainder is an average of F_n over the segment. That enclosure is the tighter near d = 0, and the quotient
/// away from it.
template <any_ball Ball>
Ball enclose_remainder(const operand_values<Ball>& a) {
    Ball quotient;
    integer_power(quotient, a[its_step], -a.source.parameter(its_order)->value);
    quotient = quotient * a[its_numerator];
    const Ball& average = a[coefficient_on_segment];
    return quotient.is_finite() && quotient.radius() < average.radius() ? quotient : average;
}

const function_record taylor_remainder_fn{
    .names = "remainder",
    .arguments = "n,r,c,f,d",
    .real = enclose_remainder<ball>,
    .complex = enclose_remainder<complex_ball>,
    .simplify = [](expr e) { return e->argument()->is_zero() ? e->parameter(coefficient_on_segment) : expr(); },
    .is_cheap = true,
};

/// `call` gives F, and `numerator` is F(a + d) less its terms of an order below n.
expr taylor_remainder(expr call, expr numerator, expr a, expr d, long n) {
    const expr segment = line_segment_fn(a, d);
    const expr coefficient = taylor_expansion(segment).coefficient(with_variable(call), static_cast<int>(n));
    return taylor_remainder_fn(number_like(a, n), numerator, coefficient, with_argument(call, segment), d);
}

}  // namespace

expr face_calculus::on_face(expr e) {
    if (e->is_constant || is_log_of_variable(e)) return e;
    if (e->kind == op::variable) return e == t_ ? number_like(e, 0) : e;
    if (const auto known = values_.find(e); known != values_.end()) return known->second;
    return values_.emplace(e, restricted(e)).first->second;
}

expr face_calculus::restricted(expr e) {
    std::vector<operand> operands = e->operands;
    for (auto& [term, weight] : operands) {
        term = on_face(term);
        if (!term || (e->kind == op::product && weight.sign() < 0 && term->is_zero())) return {};
    }
    if (operands == e->operands) return e;
    if (e->is_function()) {
        for (const expr cut : cuts_of(e)) {
            if (const expr value = on_face(cut); !value || value->is_zero()) return {};
        }
    }
    return rebuild(e, std::move(operands));
}

expr face_calculus::difference(expr e) {
    if (e == t_) return number_like(e, 1);
    if (on_face(e) == e) return number_like(e, 0);
    if (const auto known = differences_.find(e); known != differences_.end()) return known->second;
    graph& g = *e->owner;
    std::vector<operand> terms;
    if (e->kind == op::sum) {
        for (const auto& [term, weight] : e->operands) terms.push_back({difference(term), weight});
    } else if (e->kind == op::product) {  // D(a b) = D(a) b + a(0) D(b)
        std::vector<operand> factors = e->operands;
        for (operand& factor : factors) {
            const operand whole = factor;
            factor = {difference_of_power(whole.term, whole.weight)};
            terms.push_back({g.product(factors)});
            factor = {on_face(whole.term), whole.weight};
        }
    } else {
        terms.push_back({difference_of_call(e)});
    }
    return differences_.emplace(e, g.sum(std::move(terms))).first->second;
}

expr face_calculus::difference_of_power(expr base, const rational& n) {
    const expr start = on_face(base);
    if (n.is_one() || start == base) return difference(base);
    if (start->is_zero()) return difference(base) * power(base, n - 1);
    if (n.sign() < 0) return -difference_of_power(base, -n) * power(base * start, n);
    if (n.is_even()) return difference_of_power(base, n / 2) * (power(base, n / 2) + power(start, n / 2));
    return difference_of_power(base, n - 1) * base + power(start, n - 1) * difference(base);
}

expr face_calculus::difference_of_call(expr e) {
    const expr slope = difference(e->argument());
    if (is_taylor_remainder(e)) {
        const expr call = e->parameter(function_on_segment);
        const expr a = call->argument()->parameter();
        const expr d = e->argument();
        if (on_face(a) != a || !on_face(d)->is_zero()) throw no_derivative();
        const long n = e->parameter(its_order)->value.to_long();
        return slope * taylor_remainder(call, e->parameter(its_numerator) - on_face(e) * power(d, n), a, d, n + 1);
    }
    if (!e->has_constant_parameters() || is_piecewise(e)) throw no_derivative();
    if (e == sqrt(e->argument())) return slope / (e + on_face(e));
    return slope * taylor_remainder(e, e - on_face(e), on_face(e->argument()), t_ * slope, 1);
}

bool is_taylor_remainder(expr e) { return e->is(taylor_remainder_fn); }

expr with_plain_quotients(expr e) {
    return transform(e, [](expr part) {
        if (!is_taylor_remainder(part)) return part;
        return part->parameter(its_numerator) * power(part->argument(), -part->parameter(its_order)->value);
    });
}

}  // namespace antiquad::detail
