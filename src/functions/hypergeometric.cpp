// The hypergeometric functions. The formulas are those of the NIST Digital Library of Mathematical Functions.

#include <algorithm>

#include "algebra/calculus.hpp"
#include "functions/families.hpp"
#include "functions/hypergeometric_values.hpp"

namespace antiquad::detail {
namespace {

extern const function_record hyp0f1_regular_fn, hyperu_fn;

constexpr std::string_view hyp2f1_fault = "it takes hyp2f1 above 1";

std::vector<expr> parameters_of(expr call, std::size_t first = 0) {
    std::vector<expr> found;
    for (std::size_t k = first; k + 1 < call->operands.size(); ++k) found.push_back(call->parameter(k));
    return found;
}

/// The degree of the series with these parameters, of which the last is the lower one, if it ends.
std::optional<long> degree_of_series(const std::vector<expr>& parameters) {
    std::optional<long> least;
    for (std::size_t k = 0; k + 1 < parameters.size(); ++k) {
        const std::optional<long> degree = terminating_degree(parameters[k]);
        if (degree && (!least || *degree < *least)) least = degree;
    }
    return least;
}

/// The terms of that series up to a degree; divided by Gamma of the lower parameter if `is_regular`.
expr leading_terms(const std::vector<expr>& parameters, long degree, expr u, bool is_regular) {
    const expr c = parameters.back();
    std::vector<expr> coefficients;
    expr term = number_like(u, 1);
    for (long j = 0; j <= degree; ++j) {
        coefficients.push_back(is_regular ? term * rising(c + j, degree - j) : term);
        if (j == degree) break;
        for (std::size_t k = 0; k + 1 < parameters.size(); ++k) term = term * (parameters[k] + j);
        term = is_regular ? term / (j + 1) : term / ((j + 1) * (c + j));
    }
    return polynomial_in(u, coefficients) * (is_regular ? rgamma_fn(c + degree) : number_like(u, 1));
}

/// A function by its regular version. A series that ends before its lower parameter reaches 0 is a polynomial.
template <const function_record& Regular>
expr by_regular(expr e) {
    const std::vector<expr> parameters = parameters_of(e);
    for (const expr parameter : parameters) check_degree(-parameter);
    const std::optional<long> degree = degree_of_series(parameters);
    if (degree && (*degree <= highest_expanded_degree || terminating_degree(parameters.back()))) {
        return leading_terms(parameters, *degree, e->argument(), false);
    }
    return gamma_fn(parameters.back()) * e->owner->call(Regular, e->operands);
}

/// The value at 0, or a polynomial of up to this degree; else null.
expr regular_as_polynomial(expr e, long highest) {
    const std::vector<expr> parameters = parameters_of(e);
    const std::optional<long> degree = e->argument()->is_zero() ? 0 : degree_of_series(parameters);
    return degree && *degree <= highest ? leading_terms(parameters, *degree, e->argument(), true) : expr();
}

expr regular_series_derivative(expr e) {
    std::vector<operand> raised = e->operands;
    expr factor = number_like(e, 1);
    for (std::size_t k = 0; k + 1 < raised.size(); ++k) {
        if (k + 2 < raised.size()) factor = factor * raised[k].term;
        raised[k].term = raised[k].term + 1;
    }
    return factor * e->owner->call(*e->callee, std::move(raised));
}

/// Kummer's equation for two parameters, and Gauss's for three.
linear_equation series_equation(const std::vector<expr>& p, expr u) {
    if (p.size() == 2) return {{-p[0], p[1] - u, u}};
    return {{-(p[0] * p[1]), p[2] - (p[0] + p[1] + 1) * u, u - u * u}};
}
linear_equation hypergeometric_equation(expr e) { return series_equation(parameters_of(e), e->argument()); }

/// The equation of sum_j T_j(t) z^(j + t), differentiated once in t and k times in z.
linear_equation companion_equation(expr e) {
    const long k = e->parameter()->value.to_long();
    std::vector<expr> p = parameters_of(e, 1);
    const expr z = e->owner->variable();
    const bool is_gauss = e->is(hyp2f1_log_fn);
    const expr f = is_gauss ? hyp2f1_fn(p[0], p[1], p[2], z) : gamma_fn(p[1]) * hyp1f1_regular_fn(p[0], p[1], z);
    expr right = (p.back() - 1) * (1 - f) / z +
                 (is_gauss ? (p[0] + p[1]) * f - 2 * (1 - z) * derivative(f) : f - 2 * derivative(f));
    for (long j = 0; j < k; ++j) right = derivative(right);
    for (expr& parameter : p) parameter = parameter + k;
    linear_equation equation = series_equation(p, e->argument());
    return equation.right = substitute(right, e->argument()), equation;
}

expr companion_at_zero(expr e) {
    if (!e->argument()->is_zero()) return {};
    const std::vector<expr> p = parameters_of(e, 1);
    expr term = number_like(e, 1);
    expr harmonic = number_like(e, 0);
    for (long j = 0; j < e->parameter()->value.to_long(); ++j) {
        for (std::size_t i = 0; i + 1 < p.size(); ++i) term = term * (p[i] + j), harmonic = harmonic + 1 / (p[i] + j);
        term = term / (p.back() + j);
        harmonic = harmonic - 1 / (p.back() + j) - rational(1, j + 1);
    }
    return term * harmonic;
}

expr companion_derivative(expr e) {
    std::vector<operand> operands = e->operands;
    operands[0].term = operands[0].term + 1;
    return e->owner->call(*e->callee, std::move(operands));
}

/// With F = 1F1(a, c, z), the second solution for a whole c has F log z plus derivative 0 of this.
const function_record hyp1f1_log_fn{
    .names = "hyp1f1_log",
    .arguments = "k,a,c,x",
    .real = by_complex_value,
    .complex = logarithmic_companion,
    .simplify = companion_at_zero,
    .derivative = companion_derivative,
    .equation = companion_equation,
};

/// The constant psi(a) + ... - psi(c) - psi(1) that goes with log z in those solutions. Null if it may be at a pole,
/// which a zero of its factor would hide.
expr digamma_offset(const std::vector<expr>& p) {
    for (const expr a : p) {
        const ball value = constant_at(a, 64);
        if (value.is_finite() && !(value > 0) && arb_contains_int(value.get()) != 0) return {};
    }
    expr sum = -digamma_fn(p.back()) - digamma_fn(number_like(p[0], 1));
    for (std::size_t k = 0; k + 1 < p.size(); ++k) sum = sum + digamma_fn(p[k]);
    return sum;
}

expr times_if_any(expr factor, expr form) { return form ? factor * form : form; }

const function_record hyp0f1_regular_fn{
    .names = "hyp0f1_regular",
    .arguments = "b,x",
    .real = by_complex_value,
    .complex = hyp0f1_regular,
    .simplify = [](expr e) { return regular_as_polynomial(e, 0); },
    .derivative = regular_series_derivative,
    .equation =
        [](expr e) {
            return linear_equation{{number_like(e, -1), e->parameter(), e->argument()}};
        },
    .at_infinity =
        [](expr e, int side) {
            const function_record& bessel = side > 0 ? i_regular_fn : j_regular_fn;
            return bessel.at_infinity(bessel(e->parameter() - 1, 2 * sqrt(side * e->argument())), 1);
        },
    .far_threshold =
        [](expr e, long bits) {
            const ball b = constant_at(e->parameter(), 64);
            const ball root = (asymptotic_threshold(bits) + b * b).scaled(-1);
            return root * root;
        },
};

const function_record hyp0f1_fn{
    .names = "hyp0f1 hypergeometric0f1",
    .arguments = "b,x",
    .help = "The hypergeometric function 0F1",
    .definition = by_regular<hyp0f1_regular_fn>,
};

const function_record hyp1f1_fn{
    .names = "hyp1f1 hypergeometric1f1 kummerm",
    .arguments = "a,b,x",
    .help = "Kummer's confluent hypergeometric function M",
    .definition = by_regular<hyp1f1_regular_fn>,
    .has_false_faults = true,
};

/// 13.2.41, and on the left Kummer's transformation M(a, b, u) = e^u M(b - a, b, -u) first.
expr hyp1f1_at_infinity(expr e, int side) {
    if (const expr polynomial = regular_as_polynomial(e, highest_degree)) return polynomial;
    const expr b = e->parameter(1);
    const expr a = side > 0 ? e->parameter(0) : b - e->parameter(0);
    const expr z = side * e->argument();
    const expr scale = side > 0 ? number_like(e, 1) : exp(-z);
    return scale * exp(z) * rgamma_fn(a) * kummer_mirrored_fn(b - a, b, z) / power(z, b - a) +
           scale * cos(pi_like(e) * a) * rgamma_fn(b - a) * kummer_scaled_fn(a, b, z) / power(z, a);
}

ball confluent_threshold(expr e, long bits) {
    const ball size = abs(constant_at(e->parameter(0), 64)) + abs(constant_at(e->parameter(1), 64));
    return asymptotic_threshold(bits) + size * (size + 4);
}

/// 13.2.42, and 13.2.9 for a whole b, after 13.2.40 has made that positive.
expr hyperu_at_zero(expr e, expr point) {
    if (!e->is(hyperu_fn)) return e;  // the transformation has simplified it
    const expr a = e->parameter(0);
    const expr b = e->parameter(1);
    const expr u = e->argument();
    if (!b->is_integer()) {
        return pi_like(e) / sin(pi_like(e) * b) *
               (rgamma_fn(a - b + 1) * hyp1f1_regular_fn(a, b, u) -
                rgamma_fn(a) * power(u, 1 - b) * hyp1f1_regular_fn(a - b + 1, 2 - b, u));
    }
    if (b->value > highest_degree || b->value < -highest_degree) return expr();
    if (b->value < 1) return times_if_any(power(u, 1 - b), hyperu_at_zero(hyperu_fn(a - b + 1, 2 - b, u), point));
    const expr offset = digamma_offset({a, b});
    if (!offset) return {};
    const long n = b->value.to_long() - 1;
    const expr series =
        (log(u) + offset) * hyp1f1_regular_fn(a, b, u) + rgamma_fn(b) * hyp1f1_log_fn(number_like(e, 0), a, b, u);
    const expr logarithmic = (n % 2 == 0 ? -1 : 1) * rgamma_fn(a - n) * series;
    if (n == 0) return logarithmic;
    return logarithmic + gamma_fn(b - 1) * rgamma_fn(a) * leading_terms({a - n, 2 - b}, n - 1, u, false) / power(u, n);
}

/// Where a or a - b + 1 is a whole number up to 0, the asymptotic series ends.
expr simplified_hyperu(expr e) {
    const expr a = e->parameter(0);
    const expr b = e->parameter(1);
    const expr u = e->argument();
    if (const std::optional<long> n = terminating_degree(a)) {
        std::vector<expr> coefficients(*n + 1, number_like(e, 1));
        for (long k = 0; k < *n; ++k)
            coefficients[*n - k - 1] = coefficients[*n - k] * (a + k) * (a - b + (k + 1)) / -(k + 1);
        return polynomial_in(u, coefficients);
    }
    if (terminating_degree(a - b + 1)) return power(u, 1 - b) * hyperu_fn(a - b + 1, 2 - b, u);
    return u->is_zero() && is_surely_positive(1 - b) ? gamma_fn(1 - b) * rgamma_fn(a - b + 1) : expr();
}

const function_record hyperu_fn{
    .names = "hyperu hypergeometricu kummeru",
    .arguments = "a,b,x",
    .help = "Tricomi's confluent hypergeometric function U",
    .real = by_complex_value_if_positive,
    .complex = hyperu,
    .cuts = negative_axis,
    .domain_fault = "it takes hyperu of a negative number",
    .simplify = simplified_hyperu,
    .derivative =
        [](expr e) { return -e->parameter(0) * hyperu_fn(e->parameter(0) + 1, e->parameter(1) + 1, e->argument()); },
    .equation = hypergeometric_equation,
    .at_singular_point = hyperu_at_zero,
    .at_infinity =
        [](expr e, int side) {
            const expr a = e->parameter(0);
            return side > 0 ? kummer_scaled_fn(a, e->parameter(1), e->argument()) / power(e->argument(), a) : expr();
        },
    .far_threshold = confluent_threshold,
};

/// Euler's transformation, 15.8.1. It changes the sign of c - a - b.
expr by_euler(expr e) {
    const std::vector<expr> p = parameters_of(e);
    return hyp2f1_regular_fn(p[2] - p[0], p[2] - p[1], p[2], e->argument());
}

expr simplified_hyp2f1(expr e) {
    const std::vector<expr> p = parameters_of(e);
    const expr s = p[2] - p[0] - p[1];
    if (e->argument()->is_zero() || degree_of_series(p)) return regular_as_polynomial(e, highest_expanded_degree);
    if (is_number(e->argument(), 1) && is_surely_positive(s))
        return gamma_fn(s) * rgamma_fn(s + p[0]) * rgamma_fn(s + p[1]);
    return degree_of_series({s + p[0], s + p[1], p[2]}) ? power(1 - e->argument(), s) * by_euler(e) : expr();
}

/// 15.8.4, and 15.8.10 where s = c - a - b is a whole number.
expr hyp2f1_near_one(expr e, expr point) {
    if (!e->is(hyp2f1_regular_fn)) return e;  // the transformation has simplified it
    const expr a = e->parameter(0);
    const expr b = e->parameter(1);
    const expr s = e->parameter(2) - a - b;
    const expr t = 1 - e->argument();
    const expr near_weight = rgamma_fn(a + s) * rgamma_fn(b + s);
    const expr far_weight = rgamma_fn(a) * rgamma_fn(b) * power(t, s);
    if (!s->is_integer()) {
        return pi_like(e) / sin(pi_like(e) * s) *
               (near_weight * hyp2f1_regular_fn(a, b, 1 - s, t) -
                far_weight * hyp2f1_regular_fn(a + s, b + s, 1 + s, t));
    }
    if (s->value > highest_degree || s->value < -highest_degree) return expr();
    if (s->value < 0) return times_if_any(power(t, s), hyp2f1_near_one(by_euler(e), point));
    const expr offset = digamma_offset({a + s, b + s, s + 1});
    if (!offset) return {};
    const expr series = (log(t) + offset) * hyp2f1_regular_fn(a + s, b + s, s + 1, t) +
                        rgamma_fn(s + 1) * hyp2f1_log_fn(number_like(e, 0), a + s, b + s, s + 1, t);
    const expr logarithmic = (s->value.is_even() ? -1 : 1) * far_weight * series;
    if (s->is_zero()) return logarithmic;
    return logarithmic + near_weight * gamma_fn(s) * leading_terms({a, b, 1 - s}, s->value.to_long() - 1, t, false);
}

/// Pfaff's transformation, 15.8.1, takes u < 0 to u / (u - 1), which tends to 1.
expr hyp2f1_at_infinity(expr e, int side) {
    if (const expr polynomial = regular_as_polynomial(e, highest_degree)) return polynomial;
    const std::vector<expr> p = parameters_of(e);
    const expr t = 1 - e->argument();
    return side > 0 ? expr() : hyp2f1_regular_fn(p[0], p[2] - p[1], p[2], 1 - 1 / t) / power(t, p[0]);
}

}  // namespace

const function_record hyp1f1_regular_fn{
    .names = "hyp1f1_regular",
    .arguments = "a,b,x",
    .real = by_complex_value,
    .complex = hyp1f1_regular,
    .simplify =
        [](expr e) {
            const expr b = e->parameter(1);
            if (const expr polynomial = regular_as_polynomial(e, highest_expanded_degree)) return polynomial;
            const expr mirror = b - e->parameter(0);
            const bool ends = terminating_degree(mirror) && !terminating_degree(e->parameter(0));
            return ends ? exp(e->argument()) * hyp1f1_regular_fn(mirror, b, -e->argument()) : expr();
        },
    .derivative = regular_series_derivative,
    .equation = hypergeometric_equation,
    .at_infinity = hyp1f1_at_infinity,
    .far_threshold = confluent_threshold,
    .hidden_scale = exponential_scale,
};

const function_record hyp2f1_regular_fn{
    .names = "hyp2f1_regular",
    .arguments = "a,b,c,x",
    .real =
        [](real_arguments a) {
            const bool ends = terminating_degree(a.source.parameter(0)) || terminating_degree(a.source.parameter(1));
            return ends || a.last() <= 1 ? by_complex_value(a) : ball::indeterminate();
        },
    .complex = hyp2f1_regular,
    .cuts = [](expr e) { return degree_of_series(parameters_of(e)) ? std::vector<expr>() : from_one_on(e); },
    .domain_fault = hyp2f1_fault,
    .simplify = simplified_hyp2f1,
    .derivative = regular_series_derivative,
    .equation = hypergeometric_equation,
    .at_singular_point = hyp2f1_near_one,
    .at_infinity = hyp2f1_at_infinity,
    .on_stretch = local_form_near_one,
};

const function_record hyp2f1_log_fn{
    .names = "hyp2f1_log",
    .arguments = "k,a,b,c,x",
    .real = by_complex_value,
    .complex = logarithmic_companion,
    .cuts = from_one_on,
    .simplify = companion_at_zero,
    .derivative = companion_derivative,
    .equation = companion_equation,
};

const function_record hyp2f1_fn{
    .names = "hyp2f1 hypergeometric2f1",
    .arguments = "a,b,c,x",
    .help = "Gauss's hypergeometric function",
    .definition = by_regular<hyp2f1_regular_fn>,
    .domain_fault = hyp2f1_fault,
    .has_false_faults = true,
};

function_family hypergeometric_family() {
    return {"Hypergeometric",
            {&hyp0f1_fn, &hyp1f1_fn, &hyp2f1_fn, &hyperu_fn, &hyp0f1_regular_fn, &hyp1f1_regular_fn, &hyp2f1_regular_fn,
             &hyp1f1_log_fn, &hyp2f1_log_fn, &kummer_scaled_fn, &kummer_even_fn, &kummer_odd_fn, &kummer_mirrored_fn}};
}

}  // namespace antiquad::detail
