// The zeta functions of Riemann and Hurwitz.

#include "algebra/invalid_input.hpp"
#include "functions/families.hpp"
#include "functions/zeta_values.hpp"

namespace antiquad::detail {
namespace {

/// a^u zeta(u, a), for Re u > 2
const function_record zeta_scaled_fn{
    .names = "zeta_scaled",
    .arguments = "a,x",
    .real = by_complex_value,
    .complex = [](complex_arguments a) { return zeta_scaled(a[0], a[1]); },
    .cuts =
        [](expr e) {
            return std::vector{e->argument() - 2, power(e->argument() - 2, 2)};
        },
    // With x = Re u >= |u| / sqrt(2) > 2, the terms after the first add up to at most (a + 2) (1 + 1/a)^-x, and
    // r e^(-c r) <= 1 / (e c).
    .series_at_infinity =
        [](expr e, int, const magnitude& least) {
            const ball a = constant_at(e->parameter(), 64);
            const asymptotic_series one{{number_like(e, 1)}, ((a + 2) / log(1 + 1 / a)).upper()};
            return least >= magnitude(3) ? std::optional(one) : std::nullopt;
        },
};

/// -B_(n + 1)(u) / (n + 1), which is zeta(-n, u).
expr bernoulli_polynomial(long n, expr u) {
    std::vector<expr> coefficients;
    rational binomial = rational(-1, n + 1);
    for (long k = 0; k <= n + 1; ++k) {
        rational bernoulli;
        bernoulli_fmpq_ui(bernoulli.get(), n + 1 - k);
        coefficients.push_back(number_like(u, binomial * bernoulli));
        binomial = binomial * rational(n + 1 - k, k + 1);
    }
    return polynomial_in(u, coefficients);
}

expr hurwitz_by_shift(expr e, expr /*point*/) {
    return power(e->argument(), -e->parameter()) + with_argument(e, e->argument() + 1);
}

/// For a whole n >= 2, the sum of (u + k)^-n over all k is pi^n P_n(cot pi u), where P_1(c) = c and
/// n P_(n + 1) = (1 + c^2) P_n'. Null for other orders.
expr hurwitz_by_reflection(expr e) {
    const expr s = e->parameter();
    if (!s->is_integer() || s->value < 2 || s->value > highest_degree + 1) return {};
    const long n = s->value.to_long();
    std::vector<rational> p{0, 1};
    for (long order = 1; order < n; ++order) {
        std::vector<rational> next(p.size() + 1);
        for (std::size_t k = 1; k < p.size(); ++k) {
            const rational slope = p[k] * rational(static_cast<long>(k), order);
            next[k - 1] = next[k - 1] + slope;
            next[k + 1] = slope;
        }
        p = std::move(next);
    }
    std::vector<expr> coefficients;
    coefficients.reserve(p.size());
    for (const rational& c : p) coefficients.push_back(number_like(e, c));
    const expr angle = pi_like(e) * e->argument();
    return power(pi_like(e), n) * polynomial_in(cos(angle) / sin(angle), coefficients) +
           (n % 2 == 0 ? -1 : 1) * with_argument(e, 1 - e->argument());
}

expr hurwitz_on_stretch(expr e, stretch_view& view) {
    const expr u = e->argument();
    const std::optional<int> side = view.sign(u);
    if (side == -1 && arb_contains_int(view.value(e->parameter()).get()) == 0) {
        throw outside_domain("it takes zeta(s, a) of a negative a, with an s that is not whole");
    }
    if (e->is_constant) return side == 0 && view.sign(e->parameter()) == -1 ? hurwitz_by_shift(e, {}) : e;
    if (side == -1) {
        const expr mirrored = hurwitz_by_reflection(e);
        return mirrored ? mirrored : e;
    }
    return is_ever_below(u, 1, view) ? hurwitz_by_shift(e, {}) : e;
}

/// (s - 1) u^(s - 1) zeta(s, u)
const function_record hurwitz_scaled_fn{
    .names = "hurwitz_scaled",
    .arguments = "s,x",
    .real = by_complex_value_if_positive,
    .complex = [](complex_arguments a) { return hurwitz_scaled(sharp_parameter(a, 0), false, a[1]); },
    .cuts = left_half_plane,
    .derivative =
        [](expr e) {
            return (e->parameter() - 1) * (e - (*e->callee)(e->parameter() + 1, e->argument())) / e->argument();
        },
    .series_at_infinity =
        [](expr e, int terms, const magnitude& least) {
            return std::optional(hurwitz_series(e->parameter(), false, terms, ball(least), cos(pi<ball>() / 8)));
        },
};

/// The functional equation, for s < -1.
expr zeta_by_reflection(expr s) {
    const expr pi = pi_like(s);
    const expr mirror = 1 + exp((s - 1) * log(number_like(s, 2))) * zeta_scaled_fn(number_like(s, 2), 1 - s);
    return exp(s * log(2 * pi) + lgamma_fn(1 - s)) / pi * sin(pi * s / 2) * mirror;
}

/// Derivative k of zeta(u, a) - 1 / (u - 1), which is entire in u.
const function_record zeta_regular_fn{
    .names = "zeta_regular",
    .arguments = "k,a,x",
    .real = [](real_arguments a) { return a[1] > 0 ? by_complex_value(a) : ball::indeterminate(); },
    .complex = [](complex_arguments a) { return hurwitz_regular(std::lround(a[0].real().to_double()), a[2], a[1]); },
    .cuts =
        [](expr e) { return is_surely_positive(e->parameter(1)) ? std::vector<expr>() : std::vector{e->parameter(1)}; },
    .simplify =
        [](expr e) {
            const expr s = e->argument();
            const expr a = e->parameter(1);
            if (!e->parameter()->is_zero() || !s->is_constant) return expr();
            if (is_number(s, 1)) return -digamma_fn(a);
            return is_number(a, 1) && !terminating_degree(s) ? expr() : hurwitz_fn(s, a) - 1 / (s - 1);
        },
    .derivative = [](expr e) { return (*e->callee)(e->parameter() + 1, e->parameter(1), e->argument()); },
    .at_infinity =
        [](expr e, int side) {
            const expr a = e->parameter(1);
            const expr s = e->argument();
            if (!e->parameter()->is_zero() || (side < 0 && !is_number(a, 1))) return expr();
            if (side < 0) return zeta_by_reflection(s) - 1 / (s - 1);
            const expr first = is_number(a, 1) ? a : number_like(e, 0);
            return first + exp(-(s * log(a + first))) * zeta_scaled_fn(a + first, s) - 1 / (s - 1);
        },
    .far_threshold = [](expr e, long) { return 4 + 4 * abs(constant_at(e->parameter(1), 64)); },
    .hidden_scale = [](double u) { return u; },
};

const function_record zeta_two_fn{
    .names = "zeta ζ hurwitz hurwitzzeta zetahurwitz",
    .arguments = "s,a",
    .help = "Hurwitz's zeta function, the sum of 1/(k+a)^s from k = 0",
    .definition =
        [](expr e) {
            return zeta_regular_fn(number_like(e, 0), e->argument(), e->parameter()) + 1 / (e->parameter() - 1);
        },
};

/// What Maple and MATLAB mean by zeta of two arguments.
const function_record zeta_derivative_fn{
    .names = "zeta_derivative",
    .arguments = "n,x",
    .definition =
        [](expr e) {
            const expr n = e->parameter();
            const expr s = e->argument();
            if (!terminating_degree(-n)) throw invalid_input("the order of a derivative of zeta must be 0, 1, 2, ...");
            return zeta_regular_fn(n, number_like(e, 1), s) +
                   (n->value.is_even() ? 1 : -1) * gamma_fn(n + 1) / power(s - 1, n + 1);
        },
};

}  // namespace

/// zeta(s, u) for a constant s.
const function_record hurwitz_fn{
    .names = "zeta_of_fixed_order",
    .arguments = "s,x",
    .real =
        [](real_arguments a) {
            return a[1] > 0 || arb_is_int(a[0].get()) != 0 ? by_complex_value(a) : ball::indeterminate();
        },
    .complex = [](complex_arguments a) { return hurwitz_zeta(sharp_parameter(a, 0), a[1]); },
    .cuts = negative_axis,
    .simplify =
        [](expr e) {
            const expr s = e->parameter();
            const expr u = e->argument();
            check_degree(-s);
            if (const std::optional<long> n = terminating_degree(s)) return bernoulli_polynomial(*n, u);
            if (!u->is_integer() || u->value < 1 || u->value > highest_expanded_degree) return expr();
            return u->value.is_one() ? zeta_fn(s) : with_argument(e, u - 1) - power(u - 1, -s);
        },
    .derivative = [](expr e) { return -e->parameter() * hurwitz_fn(e->parameter() + 1, e->argument()); },
    .at_singular_point = hurwitz_by_shift,
    .at_infinity =
        [](expr e, int side) {
            const expr s = e->parameter();
            if (side < 0) return hurwitz_by_reflection(e);
            return hurwitz_scaled_fn(s, e->argument()) / ((s - 1) * power(e->argument(), s - 1));
        },
    .far_threshold = [](expr e, long) { return 32 + 4 * abs(constant_at(e->parameter(), 64)); },
    .on_stretch = hurwitz_on_stretch,
};

const function_record zeta_fn{
    .names = "zeta ζ riemann_zeta",
    .help = "Riemann's zeta function",
    .definition = [](expr e) { return zeta_two_fn(e->argument(), number_like(e, 1)); },
};

function_family zeta_family() {
    return {"Zeta",
            {&zeta_fn, &zeta_two_fn, &zeta_derivative_fn, &zeta_regular_fn, &zeta_scaled_fn, &hurwitz_fn,
             &hurwitz_scaled_fn}};
}

}  // namespace antiquad::detail
