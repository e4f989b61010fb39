#include "bounds/rewrites.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

expr square_root(expr u) { return power(u, rational(1, 2)); }
expr log_of_size(expr u) { return call(op::log, call(op::abs, u)); }

expr same_function(expr function, expr u) {
    return function->operands.size() == 1 ? call(function->kind, u) : call(function->kind, function->order(), u);
}

/// Y and K by their definitions from J and I of orders v and -v; for a whole order, by the limits of those.
expr bessel_near_zero(expr function) {
    const bool is_k = function->kind == op::bessel_k;
    const expr u = function->argument();
    const expr v = function->order();
    const expr pi = u->owner->pi();
    const auto first_kind = [&](expr order) {
        return power(u / 2, order) * call(is_k ? op::bessel_i_regular : op::bessel_j_regular, order, u);
    };
    if (!v->is_integer()) {
        const expr sine = call(op::sin, pi * v);
        if (is_k) return pi * (first_kind(-v) - first_kind(v)) / (2 * sine);
        return (first_kind(v) * call(op::cos, pi * v) - first_kind(-v)) / sine;
    }
    const auto by_order = [&](expr order) {
        return power(u / 2, order) * call(is_k ? op::bessel_i_by_order : op::bessel_j_by_order, order, u);
    };
    const long parity = v->value.is_even() ? 1 : -1;
    const expr n = v->value.sign() * v;
    const expr logarithmic = 2 * call(op::log, u / 2) * first_kind(n);
    if (is_k) return -parity * (logarithmic + by_order(n) + by_order(-n)) / 2;
    return (n == v ? 1 : parity) * (logarithmic + by_order(n) + parity * by_order(-n)) / pi;
}

/// K at 1 - t by its regular part, and E by Legendre's relation.
expr elliptic_near_one(expr function) {
    const expr t = 1 - function->argument();
    const expr pi = t->owner->pi();
    const expr k = call(op::ellipk, t);
    const expr singular = call(op::ellipk_regular, t) - k * call(op::log, t) / pi;
    return function->kind == op::ellipk ? singular : (pi / 2 + (k - call(op::ellipe, t)) * singular) / k;
}

}  // namespace

expr as_exponential(expr base, expr exponent) {
    const rational fixed = exponent->kind == op::sum ? exponent->value : 0;
    return power(base, fixed) * call(op::exp, (exponent - fixed) * call(op::log, base));
}

expr as_exponentials(expr function) {
    const expr rising = call(op::exp, function->argument());
    return (function->kind == op::cosh ? rising + 1 / rising : rising - 1 / rising) / 2;
}

expr with_dominant_exponential_out(expr e, const std::function<ball(expr)>& value) {
    if (e->is_constant) return e;
    if (e->kind == op::product || split_coefficient(e).term != e) {
        std::vector<operand> operands = e->operands;
        for (operand& item : operands) item.term = with_dominant_exponential_out(item.term, value);
        return operands == e->operands ? e : rebuild(e, std::move(operands));
    }
    const auto is_steep = [&](const operand& item) {
        const expr exponent = split_exponential(item.term).exponent;
        return exponent && !exponent->is_constant && abs(value(exponent)) > dominant_exponent;
    };
    if (e->kind != op::sum || std::none_of(e->operands.begin(), e->operands.end(), is_steep)) return e;
    const auto size = [&](const operand& item) { return (ball(item.weight) * value(item.term)).upper(); };
    const operand& largest = *std::max_element(e->operands.begin(), e->operands.end(),
                                               [&](const operand& a, const operand& b) { return size(a) < size(b); });
    if (!is_steep(largest) || size(largest) < ball(e->value).upper()) return e;
    const expr scale = call(op::exp, split_exponential(largest.term).exponent);
    std::vector<operand> terms{{1 / scale, e->value}};
    for (const operand& item : e->operands) terms.push_back({item.term / scale, item.weight});
    return scale * e->owner->sum(std::move(terms));
}

expr gamma_shifted(expr function) {
    const expr u = function->argument();
    const expr next = same_function(function, u + 1);
    if (function->kind == op::gamma) return next / u;
    return function->kind == op::lgamma ? next - log_of_size(u) : next - 1 / u;
}

expr gamma_reflected(expr function) {
    const expr u = function->argument();
    const expr pi = u->owner->pi();
    const expr mirror = same_function(function, 1 - u);
    const expr sine = call(op::sin, pi * u);
    if (function->kind == op::gamma) return pi / (sine * mirror);
    if (function->kind == op::lgamma) return call(op::log, pi) - log_of_size(sine) - mirror;
    return mirror - pi * call(op::cos, pi * u) / sine;
}

expr varying_part(expr e) {
    if (e->kind != op::sum) return e;
    std::vector<operand> terms = e->operands;
    std::erase_if(terms, [](const operand& item) { return item.term->is_constant; });
    return e->owner->sum(std::move(terms));
}

expr gamma_by_stirling(expr function) {
    const rational half(1, 2);
    const expr u = function->argument();
    const expr v = varying_part(u);
    const expr shift = u - v;
    const expr log_v = call(op::log, v);
    const expr log_ratio = call(op::log, 1 + shift / v);
    if (function->kind == op::polygamma) {
        return log_v + log_ratio - half / u - call(op::digamma_scaled, u) / (12 * u * u);
    }
    const expr bounded = (u - half) * log_ratio - shift + call(op::lgamma_scaled, u) / (12 * u);
    const expr logarithm = v * log_v - v + (shift - half) * log_v + call(op::log, 2 * u->owner->pi()) / 2 + bounded;
    return function->kind == op::gamma ? call(op::exp, logarithm) : logarithm;
}

expr as_wave(expr function, expr size) {
    graph& g = *size->owner;
    const bool is_airy = function->kind == op::airy;
    const expr order = is_airy ? g.number(rational(1, 3)) : function->order();
    const expr u = is_airy ? rational(2, 3) * power(size, rational(3, 2)) : size;
    const expr p = call(op::hankel_p, order, u);
    const expr q = call(op::hankel_q, order, u);
    const expr phase = u - g.pi() / 4 - (is_airy ? g.number(0) : g.pi() * order / 2);
    const expr cosine = call(op::cos, phase);
    const expr sine = call(op::sin, phase);
    if (is_airy) return (p * cosine - q * sine) * power(size, rational(-1, 4)) / square_root(g.pi());
    const expr amplitude = square_root(2 / g.pi()) / square_root(u);
    if (function->kind == op::bessel_y) return amplitude * (p * sine + q * cosine);
    return amplitude * (p * cosine - q * sine) / power(u / 2, order);
}

expr as_scaled(expr function, expr size) {
    graph& g = *size->owner;
    const expr u = size;
    const auto decay = [](expr exponent) { return call(op::exp, -exponent); };
    switch (function->kind) {
        case op::erfc: return decay(u * u) * call(op::erfc_scaled, u) / (square_root(g.pi()) * u);
        case op::zeta_regular:
            return 1 + decay(u * call(op::log, g.number(2))) * call(op::zeta_scaled, u) - 1 / (u - 1);
        case op::airy: {
            const expr z = rational(2, 3) * power(u, rational(3, 2));
            return decay(z) * call(op::bessel_k_scaled, g.number(rational(1, 3)), z) * power(u, rational(-1, 4)) /
                   (2 * square_root(g.pi()));
        }
        case op::bessel_k:
            return square_root(g.pi() / 2) / square_root(u) * decay(u) *
                   call(op::bessel_k_scaled, function->order(), u);
        default:
            return call(op::bessel_i_scaled, function->order(), u) /
                   (decay(u) * square_root(2 * g.pi()) * square_root(u) * power(u / 2, function->order()));
    }
}

expr for_large_argument(expr function, int sign) {
    const expr size = sign * function->argument();
    const auto log_of_twice = [&](long shift) {
        return call(op::log, size) + call(op::log, 1 + square_root(1 + shift / (size * size)));
    };
    switch (function->kind) {
        case op::atan: return sign * (size->owner->pi() / 2 - call(op::atan, 1 / size));
        case op::asinh: return sign * log_of_twice(1);
        case op::acosh: return sign > 0 ? log_of_twice(-1) : expr();
        case op::erf: return sign * (1 - call(op::erfc, size));
        case op::erfc: return sign < 0 ? 2 - call(op::erfc, size) : expr();
        default: return {};
    }
}

expr at_branch_point(expr function, int side) {
    const expr u = function->argument();
    if (function->kind == op::acosh) return 2 * call(op::asinh, square_root((u - 1) / 2));
    if (function->kind == op::ellipk || function->kind == op::ellipe) return elliptic_near_one(function);
    const bool is_bessel = function->kind == op::bessel_k || function->kind == op::bessel_y;
    if (is_bessel && function->order()->is_constant) return bessel_near_zero(function);
    if (function->kind != op::asin) return {};
    return side * (u->owner->pi() / 2 - 2 * call(op::asin, square_root((1 - side * u) / 2)));
}

}  // namespace antiquad::detail
