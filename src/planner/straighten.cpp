#include "planner/straighten.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"
#include "algebra/program.hpp"
#include "bounds/waves.hpp"

namespace antiquad::detail {
namespace {

/// |x - centre|^exponent; or, without a centre, e^(exponent x).
struct leading_shape {
    expr exponent;
    expr centre = {};
};

expr zero_of_linear(expr line) { return -substitute(line, number_like(line, 0)) / derivative(line); }

bool is_linear(expr e, context& shared) {
    return polynomial_degree(e) == 1 && shared.sign(derivative(e)).value_or(0) != 0;
}

std::optional<leading_shape> shape_of_term(expr term, context& shared) {
    std::vector<operand> factors = term->kind == op::product ? term->operands : std::vector<operand>{{term}};
    std::erase_if(factors, [](const operand& factor) { return factor.term->is_constant; });
    if (factors.size() != 1) return std::nullopt;
    const auto& [base, weight] = factors[0];
    if (is_linear(base, shared)) return leading_shape{number_like(base, weight), zero_of_linear(base)};
    if (!base->is_function() || !is_linear(base->argument(), shared)) return std::nullopt;
    if (base->is(exp_fn)) return leading_shape{derivative(base->argument())};
    if (!base->is(power_fn) || !base->parameter()->is_number()) return std::nullopt;
    return leading_shape{weight * base->parameter(), zero_of_linear(base->argument())};
}

std::optional<leading_shape> shape_of_phase(expr phase, const ball& sample, context& shared) {
    if (polynomial_degree(phase) == 2 && is_linear(derivative(phase), shared)) {
        return leading_shape{number_like(phase, 2), zero_of_linear(derivative(phase))};
    }
    if (phase->kind != op::sum) return shape_of_term(phase, shared);
    const auto speed = [&](const operand& item) {
        return evaluate(item.weight * derivative(item.term), sample).upper();
    };
    const auto leader = std::max_element(phase->operands.begin(), phase->operands.end(),
                                         [&](const operand& a, const operand& b) { return speed(a) < speed(b); });
    return shape_of_term(leader->term, shared);
}

std::optional<std::vector<segment>> in_variable(const segment& whole, const leading_shape& shape, context& shared) {
    const expr v = shared.nodes.variable();
    expr to_old = log(v) / shape.exponent;
    expr from_old = exp(shape.exponent * v);
    int direction = shared.sign(shape.exponent).value_or(1);
    segment source = whole;
    if (shape.centre) {
        const int lower_side = shared.compare(whole.lower.at, shape.centre);
        const int upper_side = whole.is_tail() ? 1 : shared.compare(whole.upper.at, shape.centre);
        if (lower_side * upper_side < 0) return whole.split({shape.centre});
        if (lower_side * upper_side == 0 && direction < 0) return std::nullopt;  // that is a tail
        const int side = upper_side > 0 ? 1 : -1;
        to_old = shape.centre + side * power(v, 1 / shape.exponent);
        from_old = power(side * (v - shape.centre), shape.exponent);
        direction *= side;
        source = with_integrand(whole, recentre(whole.map->integrand, shape.centre));
    }
    const expr from = substitute(from_old, direction > 0 ? whole.lower.at : whole.upper.at);
    const expr to = whole.is_tail() ? expr() : substitute(from_old, direction > 0 ? whole.upper.at : whole.lower.at);
    segment result = change_variable(source, to_old, from_old, from, to, direction < 0);
    chart joined = *result.map;
    joined.integrand = with_powers_joined(joined.integrand);
    joined.name = "a substitution that makes the phase linear";
    joined.is_straightened = true;
    result.map = std::make_shared<chart>(std::move(joined));
    return std::vector{result};
}

}  // namespace

std::optional<segment> straightened_tail(const segment& tail, expr phase, asymptotics& far, context& shared) {
    // For a phase like e^E, E is made linear first. Each further step removes an exponential.
    const expr growth = far.first_term(phase).value_or(scale_term()).size.exponent;
    if ((tail.map->is_straightened && !growth) || polynomial_degree(phase) == 1) return std::nullopt;
    const std::optional<leading_shape> shape =
        growth && is_linear(growth, shared)
            ? leading_shape{derivative(growth)}
            : shape_of_phase(growth ? growth : phase, 2 * constant_at(tail.lower.at, probe_bits), shared);
    if (!shape || shared.sign(shape->exponent) != 1) return std::nullopt;
    if (shape->centre && shape->exponent == shared.nodes.number(1)) return std::nullopt;
    if (shape->centre && shared.compare(tail.lower.at, shape->centre) <= 0) return std::nullopt;
    const std::optional<std::vector<segment>> parts = in_variable(tail, *shape, shared);
    return parts ? std::optional(parts->front()) : std::nullopt;
}

std::optional<std::vector<segment>> straightened(const segment& whole, expr formula, const interval_frame& frame,
                                                 context& shared) try {
    if (whole.map->is_straightened || whole.map->logarithms > 0) return std::nullopt;
    const ball_precision scope(probe_bits + frame.position_bits);
    const ball sample = frame.point_at(0.4619);
    magnitude most_radians(4.0 * static_cast<double>(shared.bits));
    expr fastest;
    for (const expr e : nodes_of({formula})) {
        if (e->is_constant || (!e->is(sin_fn) && !e->is(cos_fn))) continue;
        const ball phase = evaluate(e->argument(), sample);
        const magnitude radians = (evaluate(e->argument(), frame.lower) - phase).lower() +
                                  (evaluate(e->argument(), frame.upper) - phase).lower();
        if (radians > most_radians) most_radians = radians, fastest = e->argument();
    }
    if (!fastest || polynomial_degree(fastest) == 1) return std::nullopt;
    if (!separate_waves(formula, [&](expr phase) { return phase == fastest; })) return std::nullopt;
    const std::optional<leading_shape> shape = shape_of_phase(fastest, sample, shared);
    if (!shape || (shape->centre && shape->exponent == shared.nodes.number(1))) return std::nullopt;
    return in_variable(whole, *shape, shared);
} catch (const no_derivative&) {
    return std::nullopt;
}

}  // namespace antiquad::detail
