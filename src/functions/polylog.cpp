// The polylogarithm Li_s(u), the sum of u^k / k^s over k >= 1.

#include "functions/families.hpp"
#include "functions/polylog_values.hpp"
#include "functions/zeta_values.hpp"

namespace antiquad::detail {
namespace {

extern const function_record polylog_fn;

/// The sum of u^k / (k + a)^s over k >= 0, for a whole a > 0. Its derivatives have no 0/0 at 0.
const function_record lerch_fn{
    .names = "lerch",
    .arguments = "s,a,x",
    .real = [](real_arguments a) { return a[2] < 1 ? by_complex_value(a) : ball::indeterminate(); },
    .complex = [](complex_arguments a) { return lerch(a[0], std::lround(a[1].real().to_double()), a[2]); },
    .cuts = from_one_on,
    .simplify = [](expr e) { return e->argument()->is_zero() ? power(e->parameter(1), -e->parameter()) : expr(); },
    .derivative =
        [](expr e) {
            const expr s = e->parameter(0);
            const expr a = e->parameter(1);
            return (*e->callee)(s - 1, a + 1, e->argument()) - a * (*e->callee)(s, a + 1, e->argument());
        },
};

/// The sum of zeta(s - k) u^k / k!, without a term that has the pole. It converges for |u| < 2 pi.
const function_record polylog_regular_fn{
    .names = "polylog_regular",
    .arguments = "s,x",
    .real = by_complex_value,
    .complex = [](complex_arguments a) { return polylog_regular(a[0], a[1]); },
    .cuts = [](expr e) { return std::vector{e->argument() * e->argument() + 36}; },
    .simplify =
        [](expr e) {
            if (!e->argument()->is_zero()) return expr();
            return is_number(e->parameter(), 1) ? number_like(e, 0) : zeta_fn(e->parameter());
        },
    .derivative = [](expr e) { return (*e->callee)(e->parameter() - 1, e->argument()); },
};

/// Li_s(e^m) is the regular part plus Gamma(1 - s) (-m)^(s - 1), or for a whole s > 0 the limit of that.
expr polylog_near_one(expr e, expr /*point*/) {
    const expr s = e->parameter();
    const expr m = log(e->argument());
    if (!s->is_integer()) return polylog_regular_fn(s, m) + gamma_fn(1 - s) * power(-m, s - 1);
    const expr harmonic = digamma_fn(s) - digamma_fn(number_like(e, 1));
    return polylog_regular_fn(s, m) + power(m, s - 1) * rgamma_fn(s) * (harmonic - log(-m));
}

/// The terms of Z(1 - s, w) at w = +-iu / 2 pi are those of even k, each times (-4 pi^2)^(k/2).
asymptotic_series fermi_terms(expr s, int terms, const magnitude& least) {
    const ball two_pi = 2 * pi<ball>();
    asymptotic_series series = hurwitz_series(1 - s, true, terms, ball(least) / two_pi, cos(3 * pi<ball>() / 8));
    for (int k = 2; k < terms; k += 2)
        series.coefficients[k] = series.coefficients[k] * power(-4 * pi_like(s) * pi_like(s), k / 2);
    series.remainder = series.remainder * pow(two_pi, terms).upper();
    return series;
}

/// The factor of -u^s / Gamma(s + 1) in the inversion formula for Li_s(-e^u). It tends to 1.
const function_record fermi_scaled_fn{
    .names = "fermi_scaled",
    .arguments = "s,x",
    .real = by_complex_value_if_positive,
    .complex = [](complex_arguments a) { return fermi_scaled(a[0], a[1]); },
    .cuts = left_half_plane,
    .simplify =
        [](expr e) {
            const std::optional<long> n = terminating_degree(-e->parameter());
            if (!n) return expr();
            return polynomial_in(1 / e->argument(),
                                 fermi_terms(e->parameter(), static_cast<int>(*n) + 1, magnitude(1)).coefficients);
        },
    .derivative =
        [](expr e) { return e->parameter() * ((*e->callee)(e->parameter() - 1, e->argument()) - e) / e->argument(); },
    .series_at_infinity =
        [](expr e, int terms, const magnitude& least) {
            return std::optional(fermi_terms(e->parameter(), terms, least));
        },
};

/// Jonquiere's inversion formula.
expr polylog_at_infinity(expr e, int side) {
    if (side > 0) return {};
    const expr s = e->parameter();
    const expr size = log(-e->argument());
    return -cos(pi_like(e) * s) * polylog_fn(s, 1 / e->argument()) -
           power(size, s) * rgamma_fn(s + 1) * fermi_scaled_fn(s, size);
}

/// Li_(-n)(u) is u A_n(u) / (1 - u)^(n + 1), where A_n has the Eulerian numbers for coefficients.
expr rational_polylog(long n, expr u) {
    std::vector<expr> eulerian{number_like(u, 1)};
    for (long order = 2; order <= n; ++order) {
        eulerian.push_back(number_like(u, 0));
        for (long k = order - 1; k > 0; --k) eulerian[k] = (k + 1) * eulerian[k] + (order - k) * eulerian[k - 1];
    }
    return u * polynomial_in(u, eulerian) / power(1 - u, n + 1);
}

expr simplified_polylog(expr e) {
    const expr s = e->parameter();
    const expr u = e->argument();
    check_degree(s);
    check_degree(-s);
    if (const std::optional<long> n = terminating_degree(s)) return rational_polylog(*n, u);
    if (is_number(s, 1)) return -log(1 - u);
    if (is_number(u, -1) && !holds_any(s, is_piecewise)) return (power(number_like(e, 2), 1 - s) - 1) * zeta_fn(s);
    if (is_number(u, 1) && !s->is_constant) return zeta_fn(s) + defined_fn(log(s - 1));
    if (is_number(u, 1) && is_surely_positive(s - 1)) return zeta_fn(s);
    return value_at_zero<0>(e);
}

/// u F' is the function of the order below, so a whole order leads down to the logarithm.
linear_equation polylog_equation(expr e) {
    return {{number_like(e, 0), e->argument()}, polylog_fn(e->parameter() - 1, e->argument())};
}

const function_record polylog_fn{
    .names = "polylog",
    .arguments = "s,x",
    .help = "The polylogarithm, the sum of x^k/k^s",
    .real = [](real_arguments a) { return a[1] < 1 ? by_complex_value(a) : ball::indeterminate(); },
    .complex = [](complex_arguments a) { return polylog(a[0], a[1], a.source.parameter()->is_constant); },
    .cuts = from_one_on,
    .domain_fault = "it takes polylog above 1",
    .simplify = simplified_polylog,
    .derivative = [](expr e) { return lerch_fn(e->parameter() - 1, number_like(e, 1), e->argument()); },
    .equation = polylog_equation,
    .at_singular_point = polylog_near_one,
    .at_infinity = polylog_at_infinity,
    .far_threshold = [](expr, long) { return ball(64); },
    .has_false_faults = true,
};

}  // namespace

function_family polylog_family() {
    return {"Polylogarithm", {&polylog_fn, &lerch_fn, &polylog_regular_fn, &fermi_scaled_fn}};
}

}  // namespace antiquad::detail
