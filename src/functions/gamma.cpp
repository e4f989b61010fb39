// The gamma function and its logarithmic derivatives. Their poles are treated as a cut, and `on_stretch` moves
// them into denominators.

#include <algorithm>

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

extern const function_record polygamma_fn, lgamma_scaled_fn, digamma_scaled_fn;

/// Longer factorials and harmonic sums are left as they are.
constexpr long largest_exact_argument = 200;
/// Arb's series overestimate wildly on an input with fewer accurate bits.
constexpr long gamma_point_bits = 24;

expr digamma(expr u) { return polygamma_fn(number_like(u, 0), u); }
bool is_small_natural(expr u) { return u->is_integer() && u->value > 0 && u->value < largest_exact_argument; }

/// On a region, |psi(z) - psi(m)| <= |z - m| psi'(Re z) bounds the slope, and psi'(x) <= 1/x + 1/x^2.
complex_ball complex_lgamma(const complex_ball& u) {
    if (u.accurate_bits() >= gamma_point_bits || !(u.real() > 0)) return u.mapped(acb_lgamma);
    const magnitude inverse = magnitude(1) / u.real().lower();
    const magnitude slope = u.midpoint().mapped(acb_digamma).upper() + u.radius() * (inverse + inverse * inverse);
    return u.midpoint().mapped(acb_lgamma).widened(slope * u.radius());
}

complex_ball complex_polygamma(complex_arguments a) {
    complex_ball result;
    acb_polygamma(result.get(), a[0].get(), a[1].get(), ball_bits);
    return result;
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
    if (e->is(polygamma_fn)) return log(v) + log_ratio - half / u - digamma_scaled_fn(u) / (12 * u * u);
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

/// The function by the same one at 1 - u. `size` is |sin(pi u)|.
expr by_reflection(expr e, expr size) {
    const expr pi = pi_like(e);
    const expr u = e->argument();
    const expr mirror = with_argument(e, 1 - u);
    if (e->is(gamma_fn)) return pi / (sin(pi * u) * mirror);
    return e->is(lgamma_fn) ? log(pi) - log(size) - mirror : mirror - pi * cos(pi * u) / sin(pi * u);
}

bool is_higher_polygamma(expr e) { return e->is(polygamma_fn) && !e->parameter()->is_zero(); }

expr gamma_at_zero(expr e, expr /*point*/) { return is_higher_polygamma(e) ? expr() : by_shift(e, 1); }

expr gamma_at_infinity(expr e, int side) {
    if (is_higher_polygamma(e)) return {};
    return side > 0 ? by_stirling(e) : by_reflection(e, abs(sin(pi_like(e) * e->argument())));
}

expr gamma_on_stretch(expr e, stretch_view& view) {
    constexpr long steep_argument = 16;  // beyond it, Gamma is bounded through its logarithm
    if (e->is_constant || is_higher_polygamma(e)) return e;
    const expr u = e->argument();
    if (view.value(u) < 0) {
        const expr sine = sin(pi_like(e) * u);
        const std::optional<int> sign = e->is(lgamma_fn) ? view.assume_sign(sine) : 1;
        return sign ? by_reflection(e, *sign * sine) : e;
    }
    const std::vector<ball> ends = view.end_values(u);
    const auto is_low = [](const ball& end) { return end.midpoint() < 2; };
    if (is_low(view.value(u)) || std::any_of(ends.begin(), ends.end(), is_low)) {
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

const function_record polygamma_fn{
    .names = "polygamma",
    .arguments = "n,x",
    .real = by_complex_value,
    .complex = complex_polygamma,
    .cuts = negative_axis,
    .simplify =
        [](expr e) {
            const expr u = e->argument();
            if (!e->parameter()->is_zero() || !is_small_natural(u)) return expr();
            return u->value.is_one() ? -e->owner->call(euler_fn, {}) : digamma(u - 1) + 1 / (u->value - 1);
        },
    .derivative = [](expr e) { return polygamma_fn(e->parameter() + 1, e->argument()); },
    .at_singular_point = gamma_at_zero,
    .at_infinity = gamma_at_infinity,
    .on_stretch = gamma_on_stretch,
};

const function_record digamma_fn{
    .names = "digamma ψ psi polygamma",
    .help = "The logarithmic derivative of gamma",
    .definition = [](expr e) { return digamma(e->argument()); },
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
            return 2 * e / u + 12 * u + 6 - 12 * u * u * polygamma_fn(number_like(e, 1), u);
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
    .simplify =
        [](expr e) {
            const expr u = e->argument();
            return !is_small_natural(u) ? expr() : u->value.is_one() ? u : (u->value - 1) * gamma_fn(u - 1);
        },
    .derivative = [](expr e) { return e * digamma(e->argument()); },
    .at_singular_point = gamma_at_zero,
    .at_infinity = gamma_at_infinity,
    .on_stretch = gamma_on_stretch,
    .never_vanishes = true,
};

const function_record lgamma_fn{
    .names = "lgamma loggamma log_gamma gammaln",
    .help = "log|gamma(x)|",
    .real = [](real_arguments a) { return a[0] > 0 ? a[0].mapped(arb_lgamma) : log(abs(a[0].mapped(arb_gamma))); },
    .complex = [](complex_arguments a) { return complex_lgamma(a[0]); },
    .cuts = negative_axis,
    .simplify =
        [](expr e) { return is_number(e->argument(), 1) || is_number(e->argument(), 2) ? number_like(e, 0) : expr(); },
    .derivative = [](expr e) { return digamma(e->argument()); },
    .at_singular_point = gamma_at_zero,
    .at_infinity = gamma_at_infinity,
    .on_stretch = gamma_on_stretch,
};

function_family gamma_family() {
    return {"Gamma", {&gamma_fn, &lgamma_fn, &digamma_fn, &polygamma_fn, &lgamma_scaled_fn, &digamma_scaled_fn}};
}

}  // namespace antiquad::detail
