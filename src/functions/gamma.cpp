// The gamma function and its logarithmic derivatives. Their poles are treated as a cut, and `on_stretch` moves
// them into denominators.

#include <algorithm>

#include "algebra/invalid_input.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

extern const function_record lgamma_scaled_fn, digamma_scaled_fn;

/// Longer factorials and harmonic sums are left as they are.
constexpr long largest_exact_argument = 200;
/// Arb's series overestimate wildly on an input with fewer accurate bits.
constexpr long gamma_point_bits = 24;

bool is_pole(expr u) { return u->is_integer() && u->value <= 0; }
bool is_small_fraction(expr u) {
    constexpr long longest_bits = 24;
    return u->is_number() && !is_pole(u) && u->value.bits() <= longest_bits && u->value > -largest_exact_argument &&
           u->value < largest_exact_argument;
}

/// On a region, |psi(z) - psi(m)| <= |z - m| psi'(Re z) bounds the slope, and psi'(x) <= 1/x + 1/x^2.
complex_ball complex_lgamma(const complex_ball& u) {
    if (u.accurate_bits() >= gamma_point_bits || !(u.real() > 0)) return u.mapped(acb_lgamma);
    const magnitude inverse = magnitude(1) / u.real().lower();
    const magnitude slope = u.midpoint().mapped(acb_digamma).upper() + u.radius() * (inverse + inverse * inverse);
    return u.midpoint().mapped(acb_lgamma).widened(slope * u.radius());
}

/// psi' is zeta(2, u), and |psi'(z)| <= 1/|z|^2 + pi / 2|z| in the right half-plane.
complex_ball complex_digamma(complex_arguments a) {
    const complex_ball& u = a[0];
    if (u.accurate_bits() >= gamma_point_bits || !(u.real() > 0)) return u.mapped(acb_digamma);
    const magnitude inverse = magnitude(1) / u.lower();
    return u.midpoint().mapped(acb_digamma).widened(inverse * (inverse + magnitude(1.6)) * u.radius());
}

/// Binet's integrals give 1 - int w(t) / (u^2 + t^2) dt, with w > 0 of mass 1/30 for log Gamma and 1/10 for psi.
/// In the right half-plane |u^2 + t^2| = |u + it| |u - it| >= |u| Re u.
complex_ball stirling_scaled(complex_arguments a) {
    const complex_ball& u = a[0];
    if (!(u.real() > 0)) return ball::indeterminate();
    const bool is_lgamma = a.source.is(lgamma_scaled_fn);
    const magnitude deviation =
        magnitude(1) / (ball(u.lower()) * ball(u.real().lower()) * (is_lgamma ? 30 : 10)).lower();
    if (u.accurate_bits() < gamma_point_bits || deviation.log2() < -ball_bits)
        return complex_ball(1).widened(deviation);

    // The terms cancel, so they are taken at the midpoint. Cauchy's estimate on the disc of radius Re u / 2, in which
    // the deviation is at most four times as large, bounds the slope.
    const ball_precision guard(ball_bits + 16 + static_cast<long>(std::max(2.5 * u.upper().log2(), 0.0)));
    const complex_ball z = u.midpoint();
    const complex_ball half = ball(1).scaled(-1);
    complex_ball log_z;
    complex_ball value;
    acb_log(log_z.get(), z.get(), ball_bits);
    (is_lgamma ? acb_lgamma : acb_digamma)(value.get(), z.get(), ball_bits);
    const complex_ball remainder =
        is_lgamma ? value - (z - half) * log_z + z - log(2 * pi<ball>()).scaled(-1) : (log_z - value) * z - half;
    return (remainder * z * ball(12)).widened(deviation.scaled(3) * u.radius() / u.real().lower());
}

/// Stirling's series has the terms 12 B_2k / (2k (2k - 1)) for log Gamma, and 12 B_2k / 2k for psi, in u^(2 - 2k).
/// For |arg u| <= pi/4, |u^2 + t^2| >= |u|^2 in Binet's integrals, so the remainder is below the first term left out.
std::optional<asymptotic_series> stirling_series(expr e, int terms, const magnitude& least) {
    asymptotic_series series;
    for (long k = 1;; ++k) {
        rational bernoulli;
        bernoulli_fmpq_ui(bernoulli.get(), 2 * k);
        const rational term = 12 * bernoulli / (2 * k * (e->is(lgamma_scaled_fn) ? 2 * k - 1 : 1));
        if (2 * k - 1 > terms) {
            series.remainder = terms % 2 == 0 ? ball(term).upper() : ball(term).upper() / least;
            return series;
        }
        series.coefficients.push_back(number_like(e, term));
        if (2 * k <= terms) series.coefficients.push_back(number_like(e, 0));
    }
}

/// The function at u = v + c by Stirling's formula, for u > 0 and a varying part v > 0. The large terms are written in
/// v alone, so that they cancel between functions whose arguments differ by a constant.
expr by_stirling(expr e) {
    const rational half(1, 2);
    const expr u = e->argument();
    const expr v = varying_part(u);
    const expr shift = u - v;
    const expr log_ratio = log(1 + shift / v);
    if (e->is(digamma_fn)) return log(v) + log_ratio - half / u - digamma_scaled_fn(u) / (12 * u * u);
    const expr bounded = (u - half) * log_ratio - shift + lgamma_scaled_fn(u) / (12 * u);
    const expr logarithm = v * log(v) - v + (shift - half) * log(v) + log(2 * pi_like(e)) / 2 + bounded;
    return e->is(gamma_fn) ? exp(logarithm) : logarithm;
}

/// The function by the same one at u + 1. `sign` is that of u.
expr by_shift(expr e, int sign) {
    const expr u = e->argument();
    const expr next = with_argument(e, u + 1);
    return e->is(gamma_fn) ? next / u : e->is(lgamma_fn) ? next - log(sign * u) : next - 1 / u;
}

/// The function by `mirror`, the same one at 1 - u. `size` is |sin(pi u)|.
expr by_reflection(expr e, expr size, expr mirror) {
    const expr pi = pi_like(e);
    const expr u = e->argument();
    if (e->is(gamma_fn)) return pi / (sin(pi * u) * mirror);
    return e->is(lgamma_fn) ? log(pi) - log(size) - mirror : mirror - pi * cos(pi * u) / sin(pi * u);
}

expr gamma_at_zero(expr e, expr /*point*/) { return by_shift(e, 1); }

expr gamma_at_infinity(expr e, int side) {
    return side > 0 ? by_stirling(e)
                    : by_reflection(e, abs(sin(pi_like(e) * e->argument())), with_argument(e, 1 - e->argument()));
}

expr gamma_on_stretch(expr e, stretch_view& view) {
    constexpr long steep_argument = 16;  // beyond it, Gamma is bounded through its logarithm
    if (e->is_constant) return e;
    const expr u = e->argument();
    if (view.value(u) < 0) {
        const expr sine = sin(pi_like(e) * u);
        const std::optional<int> sign = e->is(lgamma_fn) ? view.assume_sign(sine) : 1;
        const expr mirror = with_argument(e, 1 - u);
        const bool is_high = !is_ever_below(1 - u, 2, view);
        return sign ? by_reflection(e, *sign * sine, is_high ? gamma_on_stretch(mirror, view) : mirror) : e;
    }
    if (is_ever_below(u, 2, view)) {
        const std::optional<int> sign = e->is(lgamma_fn) ? view.assume_sign(u) : 1;
        return sign ? by_shift(e, *sign) : e;
    }
    const expr varying = varying_part(u);
    if (view.side_beyond(varying, asymptotic_threshold(view.bits()) + 2 * abs(view.value(u - varying))) > 0 &&
        view.assume_sign(u) == 1 && view.assume_sign(varying) == 1) {
        return by_stirling(e);
    }
    return e->is(gamma_fn) && view.value(u) > steep_argument && view.assume_sign(u) == 1 ? exp(lgamma_fn(u)) : e;
}

/// A small fraction is brought into (0, 1], so that the values at u and u + 1 are seen to be related.
expr simplified_gamma(expr e) {
    const expr u = e->argument();
    if (!is_small_fraction(u)) return {};
    if (u->value.is_one()) return u;
    if (is_number(u, {1, 2})) return sqrt(pi_like(e));
    const long steps = -(-u->value).floor().to_long() - 1;
    if (steps == 0) return {};
    return steps > 0 ? rising(u - steps, steps) * gamma_fn(u - steps) : gamma_fn(u - steps) / rising(u, -steps);
}

expr simplified_digamma(expr e) {
    const expr u = e->argument();
    if (!is_small_fraction(u)) return {};
    const expr euler = e->owner->call(euler_fn, {});
    if (u->value.is_one()) return -euler;
    if (is_number(u, {1, 2})) return -euler - 2 * log(number_like(e, 2));
    return u->value > 1 ? digamma_fn(u - 1) + 1 / (u->value - 1) : u->value < 0 ? by_shift(e, 1) : expr();
}

const function_record polygamma_fn{
    .names = "polygamma psi ψ",
    .arguments = "n,x",
    .help = "Derivative n of digamma",
    .definition =
        [](expr e) {
            const expr n = e->parameter();
            if (!n->is_integer() || n->value < 0) throw invalid_input("the order of polygamma must be 0, 1, 2, ...");
            check_degree(n);
            if (n->is_zero()) return digamma_fn(e->argument());
            return (n->value.is_even() ? -1 : 1) * gamma_fn(n + 1) * hurwitz_fn(n + 1, e->argument());
        },
};

const function_record factorial_fn{
    .names = "factorial fac",
    .help = "gamma(x + 1)",
    .definition = [](expr e) { return gamma_fn(e->argument() + 1); },
};

/// n, if it is a whole number from 0 on, and small enough for a product of n factors beside `other`.
std::optional<long> factor_count(expr n, expr other) {
    const std::optional<long> count = terminating_degree(-n);
    return count && (other->is_constant || *count <= highest_expanded_degree) ? count : std::nullopt;
}

const function_record beta_fn{
    .names = "beta",
    .arguments = "a,b",
    .help = "gamma(a) gamma(b) / gamma(a + b)",
    .definition =
        [](expr e) {
            const expr a = e->parameter();
            const expr b = e->argument();
            if (const std::optional<long> n = factor_count(b, a); n > 0) return gamma_fn(b) / rising(a, *n);
            if (const std::optional<long> n = factor_count(a, b); n > 0) return gamma_fn(a) / rising(b, *n);
            return gamma_fn(a) * gamma_fn(b) * rgamma_fn(a + b);
        },
    .has_false_faults = true,
};

const function_record binomial_fn{
    .names = "binomial binom comb nchoosek",
    .arguments = "n,k",
    .help = "The binomial coefficient, for any n and k",
    .definition =
        [](expr e) {
            const expr n = e->parameter();
            const expr k = e->argument();
            for (const expr j : {k, n - k}) {
                if (const std::optional<long> count = factor_count(j, n))
                    return rising(n - j + 1, *count) * rgamma_fn(j + 1);
            }
            const expr reciprocals = rgamma_fn(k + 1) * rgamma_fn(n - k + 1);
            if (!is_pole(n + 1) || !reciprocals->is_zero()) return gamma_fn(n + 1) * reciprocals;
            check_degree(k);  // what is left has two poles below against the one above
            check_degree(n - k);
            return reciprocals;
        },
    .has_false_faults = true,
};

/// 12 u (log Gamma(u) - (u - 1/2) log u + u - log(2 pi) / 2)
const function_record lgamma_scaled_fn{
    .names = "lgamma_scaled",
    .real = by_complex_value,
    .complex = stirling_scaled,
    .cuts = left_half_plane,
    .derivative = [](expr e) { return (e - digamma_scaled_fn(e->argument())) / e->argument(); },
    .series_at_infinity = stirling_series,
};

/// 12 u^2 (log u - 1 / 2u - psi(u))
const function_record digamma_scaled_fn{
    .names = "digamma_scaled",
    .real = by_complex_value,
    .complex = stirling_scaled,
    .cuts = left_half_plane,
    .derivative =
        [](expr e) {
            const expr u = e->argument();
            return 2 * e / u + 12 * u + 6 - 12 * u * u * hurwitz_fn(number_like(e, 2), u);
        },
    .series_at_infinity = stirling_series,
};

}  // namespace

const function_record gamma_fn{
    .names = "gamma Γ tgamma dgamma",
    .help = "The gamma function",
    .real = by_arb<arb_gamma>,
    .complex =
        [](complex_arguments a) {
            return a[0].accurate_bits() < gamma_point_bits ? exp(complex_lgamma(a[0])) : a[0].mapped(acb_gamma);
        },
    .cuts = negative_axis,
    .simplify = simplified_gamma,
    .derivative = [](expr e) { return e * digamma_fn(e->argument()); },
    .at_singular_point = gamma_at_zero,
    .at_infinity = gamma_at_infinity,
    .on_stretch = gamma_on_stretch,
    .never_vanishes = true,
    .is_meromorphic = true,
    .has_longer_form = true,
};

const function_record lgamma_fn{
    .names = "lgamma loggamma log_gamma gammaln",
    .help = "log|gamma(x)|",
    .real = [](real_arguments a) { return a[0] > 0 ? a[0].mapped(arb_lgamma) : log(abs(a[0].mapped(arb_gamma))); },
    .complex = [](complex_arguments a) { return complex_lgamma(a[0]); },
    .cuts = negative_axis,
    .simplify =
        [](expr e) { return is_number(e->argument(), 1) || is_number(e->argument(), 2) ? number_like(e, 0) : expr(); },
    .derivative = [](expr e) { return digamma_fn(e->argument()); },
    .at_singular_point = gamma_at_zero,
    .at_infinity = gamma_at_infinity,
    .on_stretch = gamma_on_stretch,
};

const function_record digamma_fn{
    .names = "digamma ψ psi polygamma",
    .help = "The logarithmic derivative of gamma",
    .real = by_arb<arb_digamma>,
    .complex = complex_digamma,
    .cuts = negative_axis,
    .simplify = simplified_digamma,
    .derivative = [](expr e) { return hurwitz_fn(number_like(e, 2), e->argument()); },
    .at_singular_point = gamma_at_zero,
    .at_infinity = gamma_at_infinity,
    .on_stretch = gamma_on_stretch,
    .is_meromorphic = true,
    .has_longer_form = true,
};

/// It waits to become 1 / Gamma until its argument is known not to be a pole throughout.
const function_record rgamma_fn{
    .names = "rgamma",
    .help = "1/gamma(x), and 0 at its poles",
    .real = by_arb<arb_rgamma>,
    .complex = by_acb<acb_rgamma>,
    .simplify =
        [](expr e) {
            const expr u = e->argument();
            return is_pole(u) ? number_like(e, 0) : u->is_number() || is_surely_positive(u) ? 1 / gamma_fn(u) : expr();
        },
    .derivative = [](expr e) { return -e * digamma_fn(e->argument()); },
    .at_infinity = [](expr e, int side) { return 1 / gamma_at_infinity(gamma_fn(e->argument()), side); },
    .on_stretch =
        [](expr e, stretch_view& view) {
            return e->is_constant ? e : 1 / gamma_on_stretch(gamma_fn(e->argument()), view);
        },
};

function_family gamma_family() {
    return {"Gamma",
            {&gamma_fn, &lgamma_fn, &rgamma_fn, &digamma_fn, &polygamma_fn, &factorial_fn, &beta_fn, &binomial_fn,
             &lgamma_scaled_fn, &digamma_scaled_fn}};
}

}  // namespace antiquad::detail
