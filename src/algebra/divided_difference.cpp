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

/// numerator / d^order, which is a divided difference of F, of the order n, at points from a to a + d. `call` gives F.
expr taylor_remainder(expr call, long n, expr a, expr d, expr numerator, long order) {
    const expr segment = line_segment_fn(a, d);
    const expr coefficient = taylor_expansion(segment).coefficient(with_variable(call), static_cast<int>(n));
    return taylor_remainder_fn(number_like(a, order), numerator, coefficient, with_argument(call, segment), d);
}

interval from_zero_to(interval d) { return {std::min(d.low, 0.0), std::max(d.high, 0.0)}; }
interval common_part(interval a, interval b) { return {std::max(a.low, b.low), std::min(a.high, b.high)}; }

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
    if (is_taylor_remainder(e)) return difference_of_remainder(e);
    if (!e->has_constant_parameters() || is_piecewise(e)) throw no_derivative();
    const expr slope = difference(e->argument());
    if (e == sqrt(e->argument())) return slope / (e + on_face(e));
    return slope * taylor_remainder(e, 1, on_face(e->argument()), t_ * slope, e - on_face(e), 1);
}

/// The divided difference gains one point. If that is a new one, its value on the face is known only as a set, so it
/// cannot be taken further.
expr face_calculus::difference_of_remainder(expr e) {
    const expr call = e->parameter(function_on_segment);
    const expr a = call->argument()->parameter();
    const expr d = e->argument();
    if (on_face(a) != a || a->is(line_segment_fn)) throw no_derivative();
    const long n = e->parameter(its_order)->value.to_long();
    const expr slope = difference(d);
    if (on_face(d)->is_zero()) {
        return slope *
               taylor_remainder(call, n + 1, a, d, e->parameter(its_numerator) - on_face(e) * power(d, n), n + 1);
    }
    return slope * taylor_remainder(call, n + 1, line_segment_fn(a, on_face(d)), t_ * slope, e - on_face(e), 1);
}

std::optional<box> remainder_step_in_boxes(const operand_values<box>& a) {
    if (!a.source.is(line_segment_fn) && !a.source.is(taylor_remainder_fn)) return std::nullopt;
    for (std::size_t k = 0; k < a.source.operands.size(); ++k) {
        if (!a[k].is_finite()) return a[k];
    }
    if (a.source.is(line_segment_fn)) return a[0] + box{from_zero_to(a[1].real), from_zero_to(a[1].imaginary)};
    const box& average = a[coefficient_on_segment];
    if (!a[its_step].is_in_range() || !a[its_numerator].is_in_range()) return average;
    const box inverse = integer_power(a[its_step], -a.source.parameter(its_order)->value.to_long());
    if (!inverse.is_in_range()) return average;
    const box quotient = inverse * a[its_numerator];
    return box{common_part(quotient.real, average.real), common_part(quotient.imaginary, average.imaginary)};
}

bool is_taylor_remainder(expr e) { return e->is(taylor_remainder_fn); }

expr with_plain_quotients(expr e) {
    return transform(e, [](expr part) {
        if (!is_taylor_remainder(part)) return part;
        return part->parameter(its_numerator) * power(part->argument(), -part->parameter(its_order)->value);
    });
}

}  // namespace antiquad::detail
