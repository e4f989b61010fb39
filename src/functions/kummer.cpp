// Kummer's U for a large argument, scaled to tend to 1.

#include "functions/kummer.hpp"

#include <algorithm>
#include <complex>

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

/// z^a U(a, b, z) from its asymptotic series, cut at the least term or at the precision.
complex_ball by_asymptotic_series(const complex_ball& a, const complex_ball& b, const complex_ball& z, long bits) {
    const auto rough = [](const complex_ball& x) {
        return std::complex(x.real().to_double(), x.imaginary().to_double());
    };
    const std::complex<double> p = rough(a);
    const std::complex<double> q = rough(a - b + ball(1));
    const double last_rise = std::min(std::abs(p) + std::abs(q), 1e6);
    const double log2_z = z.lower().log2();
    double log2_term = 0;
    long terms = 0;
    while (log2_term > static_cast<double>(-bits)) {
        const auto k = static_cast<double>(terms);
        const double log2_ratio = std::log2(std::abs(p + k) * std::abs(q + k) / (k + 1)) - log2_z;
        if (!(log2_ratio < 0) && k > last_rise) break;
        log2_term += log2_ratio;
        ++terms;
    }
    complex_ball result;
    acb_hypgeom_u_asymp(result.get(), a.get(), b.get(), z.get(), terms, bits);
    return result;
}

/// P + iQ, or P - iQ.
complex_ball on_imaginary_axis(complex_arguments a, int sign) {
    return kummer_scaled(sharp_parameter(a, 0), sharp_parameter(a, 1), a[2] * complex_ball(0, -sign));
}

complex_ball kummer_part(complex_arguments a) {
    const bool is_even = a.source.is(kummer_even_fn);
    const complex_ball plus = on_imaginary_axis(a, 1);
    if (a[0].is_real() && a[1].is_real() && a[2].is_real()) return is_even ? plus.real() : plus.imaginary();
    const complex_ball minus = on_imaginary_axis(a, -1);
    return is_even ? (plus + minus) / ball(2) : (plus - minus) / complex_ball(0, 2);
}

/// Across its cut at -z, the scaled U jumps by 2i times this, divided by the scaled U(b - a, b, z).
complex_ball stokes_factor(const complex_ball& a, const complex_ball& b, const complex_ball& z) {
    return pow(z, a + a - b) * exp(-z) * a.mapped(acb_rgamma) * (a - b + ball(1)).mapped(acb_rgamma) * pi<ball>();
}

complex_ball kummer_mirrored(complex_arguments given) {
    const complex_ball a = sharp_parameter(given, 0);
    const complex_ball b = sharp_parameter(given, 1);
    const complex_ball& z = given[2];
    if (!(z.real() > 0)) return ball::indeterminate();
    if (a.is_real() && b.is_real() && z.is_real()) return kummer_scaled(a, b, -z).real();
    const complex_ball jump = stokes_factor(a, b, z) * kummer_scaled(b - a, b, z);
    if (crosses_negative_axis(-z)) return by_asymptotic_series(a, b, -z, ball_bits).widened(jump.upper());
    return kummer_scaled(a, b, -z) + jump * complex_ball(0, z.imaginary() > 0 ? 1 : -1);
}

/// For |arg z| <= pi/4, |e^-z| <= e^(-2|z|/3), and |z|^p e^(-2|z|/3) falls once |z| >= 3p/2.
std::optional<asymptotic_series> mirrored_series(expr e, int terms, const magnitude& least) {
    const expr a = e->parameter(0);
    const expr b = e->parameter(1);
    std::optional<asymptotic_series> series = kummer_series(a, b, terms, least);
    const std::optional<asymptotic_series> minor = kummer_series(b - a, b, 1, least);
    constexpr long negligible_reach = 10'000;  // the bound from there on will do, and cannot overflow
    const ball crest = 3 * constant_at(2 * a - b + terms, 64) / 2;
    const ball size(std::min(least, crest.upper() + magnitude(negligible_reach)));
    if (!series || !minor || !(size > crest)) return std::nullopt;
    for (int k = 1; k < terms; k += 2) series->coefficients[k] = -series->coefficients[k];
    const complex_ball jump = stokes_factor(constant_at(a, 64), constant_at(b, 64), size);
    series->remainder +=
        (jump * (pow(size, terms) * exp(size / 3))).upper() * (magnitude(1) + minor->remainder / least);
    return series;
}

/// All four obey F'(a, b, z) = (a / z) (F(a, b, z) - F(a + 1, b + 1, z)).
expr kummer_derivative(expr e) {
    const expr a = e->parameter(0);
    return a * (e - (*e->callee)(a + 1, e->parameter(1) + 1, e->argument())) / e->argument();
}

/// The equation of the scaled U at w = c z. Only the term -c z^2 F' depends on c.
linear_equation kummer_operator(expr e, long c) {
    const expr a = e->parameter(0);
    const expr b = e->parameter(1);
    const expr z = e->argument();
    return {{a * (a - b + 1), (b - 2 * a) * z - c * z * z, z * z}};
}

/// At w = -iz that term couples P and Q.
linear_equation coupled_equation(expr e) {
    const bool is_even = e->is(kummer_even_fn);
    const expr z = e->argument();
    const expr other = (is_even ? kummer_odd_fn : kummer_even_fn)(e->parameter(0), e->parameter(1), z);
    return {kummer_operator(e, 0).coefficients, (is_even ? 1 : -1) * z * z * kummer_derivative(other)};
}

std::optional<asymptotic_series> series_of_part(expr e, int terms, const magnitude& least) {
    std::optional<asymptotic_series> series = kummer_series(e->parameter(0), e->parameter(1), terms, least);
    if (!series || e->is(kummer_scaled_fn)) return series;
    for (std::size_t k = 0; k < series->coefficients.size(); ++k) {  // times the real or imaginary part of i^k
        const bool is_kept = (k % 2 == 0) == e->is(kummer_even_fn);
        series->coefficients[k] = (!is_kept ? 0 : k % 4 < 2 ? 1 : -1) * series->coefficients[k];
    }
    return series;
}

/// Where a or a - b + 1 is a small whole number up to 0, the series ends.
expr ended_series(expr e) {
    if (!e->has_constant_parameters()) return {};
    const expr a = e->parameter(0);
    std::optional<long> degree = terminating_degree(a);
    if (!degree) degree = terminating_degree(a - e->parameter(1) + 1);
    if (!degree || *degree > highest_expanded_degree) return {};
    const magnitude anywhere_far = magnitude(1).scaled(1000);
    const auto series = e->callee->series_at_infinity(e, static_cast<int>(*degree) + 1, anywhere_far);
    return series ? polynomial_in(1 / e->argument(), series->coefficients) : expr();
}

}  // namespace

long series_guard_bits(const complex_ball& u, long bits_per_unit) {
    const double size = std::exp2(std::min(u.upper().log2(), 30.0));
    return size > 2 * static_cast<double>(ball_bits) ? 0 : bits_per_unit * static_cast<long>(size) + 8;
}

complex_ball kummer_scaled(const complex_ball& a, const complex_ball& b, const complex_ball& z) {
    const bool is_wide = z.accurate_bits() < wide_bits;
    // Powers of a wide rectangle swell, so more terms than its width calls for would only do harm.
    const long bits = is_wide ? std::max(z.accurate_bits(), 0L) + 8 : ball_bits;
    complex_ball far = is_wide || acb_hypgeom_u_use_asymp(z.get(), ball_bits) != 0 ? by_asymptotic_series(a, b, z, bits)
                                                                                   : ball::indeterminate();
    // The series is of no use unless z is large beside the parameters too.
    const long enough =
        is_wide ? 1 : std::min({z.accurate_bits(), a.accurate_bits(), b.accurate_bits(), ball_bits}) / 2;
    if (far.accurate_bits() >= enough || crosses_negative_axis(z)) return far;
    const auto scaled = [](const complex_ball& p, const complex_ball& q, const complex_ball& w) {
        complex_ball result;
        acb_hypgeom_u(result.get(), p.get(), q.get(), w.get(), ball_bits);
        return result * pow(w, p);
    };
    const auto value = [&](const complex_ball& w) { return scaled(a, b, w); };
    const auto rough_slope = [&](const complex_ball& w) {
        constexpr long slope_bits = 30;
        return a *
               (by_asymptotic_series(a, b, w, slope_bits) -
                by_asymptotic_series(a + ball(1), b + ball(1), w, slope_bits)) /
               w;
    };
    if (!is_wide && rough_slope(z).upper() < magnitude(1))
        return by_slope(value, rough_slope, z, series_guard_bits(z, 2));
    const auto slope = [&](const complex_ball& w) { return a * (value(w) - scaled(a + ball(1), b + ball(1), w)) / w; };
    const complex_ball inverse = complex_ball(1) / z;
    const complex_ball p = ball(1) - (b - a - a) * inverse;
    return tighter(far, by_equation(value, slope, p, a * (a - b + ball(1)) * inverse * inverse, z));
}

/// The terms are (a)_k (a - b + 1)_k / k! (-z)^-k. By Olver's bound, the remainder after n of them is at most
/// 2 alpha C_n |term n| exp(2 alpha rho C_1 / |z|). Where |z| >= 4 |b - 2a|, in every direction,
/// alpha < 1.35, C_n < 1.3 (n + 1) 1.04^n, C_1 < 2 and rho < |2a^2 - 2ab + b| / 2 + 0.6.
std::optional<asymptotic_series> kummer_series(expr a, expr b, int terms, const magnitude& least) {
    const auto size = [](expr constant) { return ball(constant_at(constant, 64).upper()); };
    if (!(ball(least) >= 4 * size(b - 2 * a) + 1)) return std::nullopt;
    asymptotic_series series;
    expr term = number_like(a, 1);
    for (long k = 0; k < terms; ++k) {
        series.coefficients.push_back(term);
        term = term * (a + k) * (a - b + (k + 1)) / -(k + 1);
    }
    const ball rho = size(2 * a * a - 2 * a * b + b) / 2 + 1;
    series.remainder = (4 * (terms + 1) * exp(ball(terms) / 25 + 6 * rho / ball(least)) * size(term)).upper();
    return series;
}

const function_record kummer_scaled_fn{
    .names = "kummer_scaled",
    .arguments = "a,b,x",
    .real = by_complex_value_if_positive,
    .complex = [](complex_arguments a) { return kummer_scaled(sharp_parameter(a, 0), sharp_parameter(a, 1), a[2]); },
    .cuts = negative_axis,
    .simplify = ended_series,
    .derivative = kummer_derivative,
    .equation = [](expr e) { return kummer_operator(e, 1); },
    .series_at_infinity = series_of_part,
};

/// The even and odd parts share every rule: each rule tells them apart by the record that calls it.
static constexpr function_record coupled_part(std::string_view name) {
    return {
        .names = name,
        .arguments = "a,b,x",
        .real = by_complex_value_if_positive,
        .complex = kummer_part,
        .cuts = left_half_plane,
        .simplify = ended_series,
        .derivative = kummer_derivative,
        .equation = coupled_equation,
        .series_at_infinity = series_of_part,
    };
}

constinit const function_record kummer_even_fn = coupled_part("kummer_even");
constinit const function_record kummer_odd_fn = coupled_part("kummer_odd");

const function_record kummer_mirrored_fn{
    .names = "kummer_mirrored",
    .arguments = "a,b,x",
    .real = by_complex_value,
    .complex = kummer_mirrored,
    .cuts = left_half_plane,
    .simplify = ended_series,
    .derivative = kummer_derivative,
    .equation = [](expr e) { return kummer_operator(e, -1); },
    .series_at_infinity = mirrored_series,
};

}  // namespace antiquad::detail
