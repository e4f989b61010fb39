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
    return kummer_scaled(a[0], a[1], a[2] * complex_ball(0, -sign));
}

complex_ball kummer_part(complex_arguments a) {
    const bool is_even = a.source.is(kummer_even_fn);
    const complex_ball plus = on_imaginary_axis(a, 1);
    if (a[0].is_real() && a[1].is_real() && a[2].is_real()) return is_even ? plus.real() : plus.imaginary();
    const complex_ball minus = on_imaginary_axis(a, -1);
    return is_even ? (plus + minus) / ball(2) : (plus - minus) / complex_ball(0, 2);
}

/// All three obey F'(a, b, z) = (a / z) (F(a, b, z) - F(a + 1, b + 1, z)).
expr kummer_derivative(expr e) {
    const expr a = e->parameter(0);
    return a * (e - (*e->callee)(a + 1, e->parameter(1) + 1, e->argument())) / e->argument();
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

}  // namespace

long series_guard_bits(const complex_ball& u, long bits_per_unit) {
    const double size = std::exp2(std::min(u.upper().log2(), 30.0));
    return size > 2 * static_cast<double>(ball_bits) ? 0 : bits_per_unit * static_cast<long>(size) + 8;
}

complex_ball kummer_scaled(const complex_ball& a, const complex_ball& b, const complex_ball& z) {
    constexpr long slope_bits = 30;
    if (acb_hypgeom_u_use_asymp(z.get(), ball_bits) != 0 || z.accurate_bits() < wide_bits) {
        return by_asymptotic_series(a, b, z, ball_bits);
    }
    // The series cancel, and would multiply the radius of z as they do. So z is taken as exact, and the slope is
    // bounded by asymptotic series.
    const complex_ball step =
        by_asymptotic_series(a, b, z, slope_bits) - by_asymptotic_series(a + ball(1), b + ball(1), z, slope_bits);
    const ball_precision guard(ball_bits + series_guard_bits(z, 2));
    complex_ball result;
    acb_hypgeom_u(result.get(), a.get(), b.get(), z.midpoint().get(), ball_bits);
    return (result * pow(z.midpoint(), a)).widened((a * step / z).upper() * z.radius());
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
    .complex = [](complex_arguments a) { return kummer_scaled(a[0], a[1], a[2]); },
    .cuts = negative_axis,
    .derivative = kummer_derivative,
    .equation =
        [](expr e) {
            const expr a = e->parameter(0);
            const expr b = e->parameter(1);
            const expr z = e->argument();
            return linear_equation{{a * (a - b + 1), (b - 2 * a) * z - z * z, z * z}};
        },
    .series_at_infinity = series_of_part,
};

const function_record kummer_even_fn{
    .names = "kummer_even",
    .arguments = "a,b,x",
    .real = by_complex_value_if_positive,
    .complex = kummer_part,
    .cuts = left_half_plane,
    .derivative = kummer_derivative,
    .series_at_infinity = series_of_part,
};

const function_record kummer_odd_fn{
    .names = "kummer_odd",
    .arguments = "a,b,x",
    .real = by_complex_value_if_positive,
    .complex = kummer_part,
    .cuts = left_half_plane,
    .derivative = kummer_derivative,
    .series_at_infinity = series_of_part,
};

function_family kummer_family() { return {"Hypergeometric", {&kummer_scaled_fn, &kummer_even_fn, &kummer_odd_fn}}; }

}  // namespace antiquad::detail
