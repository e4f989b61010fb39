#include "bounds/envelope.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"

namespace antiquad::detail {
namespace {

growth of_constant(expr constant) { return growth::within(accurate_constant(constant, 32)); }
growth exponential(expr exponent) { return {1, magnitude(1), 0, magnitude(1), 0, exponent}; }
growth between(const rational& low, const rational& high) { return {1, ball(low).lower(), 0, ball(high).upper(), 0}; }
growth at_most(const magnitude& size, int sign = 0) { return {sign, {}, 0, size, 0}; }

}  // namespace

envelope::maybe envelope::plain(std::optional<growth> rest) const {
    if (!rest) return std::nullopt;
    return asymptote{shared_.nodes.number(0), std::move(*rest)};
}

growth envelope::whole(const asymptote& value) {
    return value.limit->is_zero() ? value.rest : of_constant(value.limit) + flattened(value.rest);
}

std::optional<growth> envelope::whole(expr e) {
    const maybe& value = of(e);
    return value ? std::optional(whole(*value)) : std::nullopt;
}

/// If |u| >= m tau^p >= m (1 + p log tau), then e^|u| >= e^m tau^(m p).
growth envelope::flattened(growth value) {
    if (!value.exponent) return value;
    const std::optional<growth> u = bounds(std::exchange(value.exponent, expr()));
    growth factor = at_most(magnitude::infinity(), 1);
    if (u && u->is_bounded()) {
        const ball range = u->range();
        factor = {1, exp(range.midpoint() - ball(range.radius())).lower(), 0,
                  exp(range.midpoint() + ball(range.radius())).upper(), 0};
    } else if (u && u->sign != 0) {
        const magnitude least = u->low_power >= 0 ? u->low : magnitude();
        const rational power = fraction_below(least) * std::max(u->low_power, rational(0));
        if (u->sign > 0) {
            mag_exp_lower(factor.low.get(), least.get());
            factor.low_power = power;
        } else {
            mag_expinv(factor.high.get(), least.get());
            factor.high_power = -power;
        }
    }
    return value * factor;
}

growth envelope::add(growth a, growth b) {
    if (a.is_zero() || b.is_zero() || a.exponent == b.exponent) return a + b;
    const expr zero = shared_.nodes.number(0);
    const expr excess = (a.exponent ? a.exponent : zero) - (b.exponent ? b.exponent : zero);
    const std::optional<growth> lead = bounds(excess);
    if (!lead || (lead->sign == 0 && !lead->is_bounded())) return flattened(a) + flattened(b);
    const bool a_leads = lead->sign > 0;
    growth& minor = a_leads ? b : a;
    minor.exponent = a_leads ? -excess : excess;
    minor = flattened(minor);
    minor.exponent = (a_leads ? a : b).exponent;
    return a + b;
}

const envelope::maybe& envelope::of(expr e) {
    if (const auto found = known_.find(e); found != known_.end()) return found->second;
    maybe value = compute(e);
    return known_[e] = std::move(value);
}

envelope::maybe envelope::compute(expr e) {
    if (e->is_constant) return accurate_constant(e, 32).is_finite() ? maybe({e, {}}) : std::nullopt;
    if (e->kind == op::variable) return plain(growth{1, start_.lower(), 1, start_.upper(), 1});
    if (e->kind == op::product) return of_product(e);
    if (e->kind != op::sum) return of_function(e);
    maybe sum = of_sum(e);
    if (sum && !whole(*sum).never_vanishes()) {  // (x - 1)^2 - x^2 shows its sign only when multiplied out
        const expr expanded = polynomial_degree(e) ? recentre(e, shared_.nodes.number(0)) : e;
        if (expanded != e && expanded->kind == op::sum) return of_sum(expanded);
    }
    return sum;
}

envelope::maybe envelope::of_sum(expr e) {
    std::vector<operand> limits;
    std::array<growth, 3> by_sign;  // negative, unknown, positive
    const auto include = [&](const growth& term) { by_sign[term.sign + 1] = add(by_sign[term.sign + 1], term); };
    const auto total = [&] {
        const growth positive_first = add(by_sign[2], add(by_sign[0], by_sign[1]));
        return positive_first.sign != 0 ? positive_first : add(by_sign[0], add(by_sign[2], by_sign[1]));
    };
    for (const auto& [term, weight] : e->operands) {
        const maybe& part = of(term);
        if (!part) return std::nullopt;
        limits.push_back({part->limit, weight});
        include(part->rest * growth::within(ball(weight)));
    }
    expr limit = shared_.nodes.sum(std::move(limits), e->value);
    if (shared_.sign(limit) == 0) limit = shared_.nodes.number(0);
    if (const growth rest = total(); limit->is_zero() || decays(rest)) return asymptote{limit, rest};
    include(of_constant(limit));
    return plain(total());
}

envelope::maybe envelope::of_product(expr e) {
    asymptote product{shared_.nodes.number(1), {}};
    for (const auto& [base, exponent] : e->operands) {
        const maybe factor = exponent.is_one() ? of(base) : of_power(base, shared_.nodes.number(exponent));
        if (!factor) return std::nullopt;
        if (product.limit->is_zero() || factor->limit->is_zero()) {
            product = {shared_.nodes.number(0), whole(product) * whole(*factor)};
        } else {
            product = {product.limit * factor->limit,
                       add(product.rest * whole(*factor), of_constant(product.limit) * factor->rest)};
        }
    }
    return product;
}

envelope::maybe envelope::of_power(expr base, expr exponent) {
    const maybe& value = of(base);
    if (!value || !exponent->is_constant) return std::nullopt;
    if (!value->limit->is_zero()) {
        if (maybe smooth = near_limit(power(shared_.nodes.variable(), exponent), *value)) return smooth;
    }
    const growth size = whole(*value);
    if (!exponent->is_integer() && size.sign <= 0 && !size.is_zero()) return std::nullopt;
    if (shared_.sign(exponent) != 1 && !size.never_vanishes()) return std::nullopt;
    growth result = power_of_size(size, exponent);
    if (exponent->is_integer() && !exponent->value.is_even()) result.sign = size.sign;
    return plain(result);
}

/// Taylor's theorem: F(c + v) = F(c) + v F'(somewhere), or F(c) + v^2 F''(somewhere) / 2 if F'(c) = 0.
envelope::maybe envelope::near_limit(expr function_of_variable, const asymptote& argument) {
    const growth offset = flattened(argument.rest);
    if (!offset.decays()) return std::nullopt;
    const ball range = accurate_constant(argument.limit, probe_bits) + hull(offset.range(), 0);
    expr slope = derivative(function_of_variable);
    growth rest = argument.rest;
    if (!evaluate(function_of_variable, range).is_finite()) return std::nullopt;
    if (substitute(slope, argument.limit)->is_zero()) {
        slope = derivative(slope) / 2;
        rest = power_of_size(rest, shared_.nodes.number(2));
    }
    const ball slopes = evaluate(slope, range);
    if (!slopes.is_finite()) return std::nullopt;
    asymptote value{substitute(function_of_variable, argument.limit), rest * growth::within(slopes)};
    if (shared_.sign(value.limit) == 0) value.limit = shared_.nodes.number(0);
    return value;
}

/// |log r| <= A + B log tau <= max(A, B / p) tau^p for any p > 0.
std::optional<growth> envelope::of_log(const growth& argument) {
    if (argument.sign <= 0 || argument.low.is_zero() || !argument.high.is_finite()) return std::nullopt;
    const ball least = log(ball(argument.low));
    const ball most = log(ball(argument.high));
    growth result = at_most(std::max(least.upper(), most.upper()));
    const magnitude slope = std::max(ball(argument.low_power).upper(), ball(argument.high_power).upper());
    if (!slope.is_zero()) {
        const long halvings = std::lround(std::clamp((result.high / slope).log2(), 4.0, 40.0));
        result.high = std::max(result.high, slope.scaled(halvings));
        result.high_power = rational(1, 1UL << halvings);
    }
    if (least > 0 && argument.low_power >= 0) result.sign = 1, result.low = least.lower();
    if (most < 0 && argument.high_power <= 0) result.sign = -1, result.low = most.lower();
    if (!argument.exponent) return result;
    const std::optional<growth> exponent = whole(argument.exponent);
    return exponent ? std::optional(add(*exponent, result)) : std::nullopt;
}

envelope::maybe envelope::of_function(expr e) {
    if (e->is(power_fn)) return of_power(e->argument(), e->parameter());
    const expr u = e->argument();
    const maybe& argument = of(u);
    if (!argument || !e->has_constant_parameters()) return std::nullopt;
    if (e->is(defined_fn)) return plain(growth());
    growth size = whole(*argument);
    if (e->is(abs_fn) && size.sign != 0) return of(size.sign * u);
    if (e->is(abs_fn)) return size.sign = 1, plain(size);
    if (e->is(sign_fn)) return size.never_vanishes() ? of(number_like(e, size.sign)) : plain(at_most(magnitude(1)));
    std::vector<operand> operands = e->operands;
    operands.back().term = shared_.nodes.variable();
    const expr function = rebuild(e, std::move(operands));
    if (!e->is(floor_fn)) {
        if (maybe smooth = near_limit(function, *argument)) return smooth;
    }
    if (e->is(log_fn)) return plain(of_log(size));
    const growth flat = flattened(size);
    if (flat.is_bounded()) {
        if (const ball range = evaluate(function, flat.range()); range.is_finite()) return plain(growth::within(range));
    }
    if (e->is(exp_fn)) return plain(exponential(u));
    if (e->is(floor_fn)) return plain(add(size, at_most(magnitude(1), -1)));
    const function_record& record = *e->callee;
    if (record.series_at_infinity != nullptr && flat.sign > 0 && flat.stays_above(8)) {
        if (const auto series = record.series_at_infinity(e, 1, flat.low)) {
            const growth rest = at_most(series->remainder) * power_of_size(size, number_like(e, -1));
            const expr limit = series->coefficients[0];
            return decays(rest) ? asymptote{limit, rest} : plain(add(of_constant(limit), rest));
        }
    }
    if (record.at_infinity != nullptr && flat.stays_above(2)) {
        if (const expr rewritten = record.at_infinity(e, flat.sign); rewritten && of(rewritten)) return of(rewritten);
    }
    if (is_named(e, "lambertw") && flat.sign > 0 && flat.stays_above(8)) {
        const std::optional<growth> value = whole(log(u));
        if (value) return plain(*value * between({1, 2}, 1));
    }
    const std::optional<growth> bound = record.majorant != nullptr ? whole(record.majorant(e)) : std::nullopt;
    return bound ? plain(*bound * at_most(magnitude(1))) : std::nullopt;
}

std::optional<growth> envelope::bounds(expr e) {
    const ball_precision scope(probe_bits);
    const std::optional<growth> value = whole(e);
    return value ? std::optional(flattened(*value)) : std::nullopt;
}

bool envelope::is_positive(expr e) {
    const ball_precision scope(probe_bits);
    const std::optional<growth> value = whole(e);
    return value && value->sign > 0 && value->never_vanishes();
}

magnitude envelope::integral_bound(expr e) {
    const std::optional<growth> value = bounds(e);
    if (value && value->is_zero()) return {};
    if (!value || value->high_power >= -1) return magnitude::infinity();
    return value->high * start_.upper() / ball(value->high_power + 1).lower();
}

bool envelope::diverges(expr e) {
    const std::optional<growth> value = bounds(e);
    return value && value->never_vanishes() && value->low_power >= -1;
}

bool envelope::is_as_settled_as(envelope& farther, expr e) {
    const ball_precision scope(probe_bits);
    const std::vector<expr> parts = nodes_of({e});
    return std::all_of(parts.begin(), parts.end(), [&](expr part) {
        const std::optional<growth> far = farther.whole(part);
        if (!far) return true;
        const std::optional<growth> here = whole(part);
        return here && (here->never_vanishes() || !far->never_vanishes());
    });
}

}  // namespace antiquad::detail
