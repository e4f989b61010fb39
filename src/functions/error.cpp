// The error functions, the inverse of erf, and Fresnel's integrals.

#include "functions/families.hpp"
#include "functions/kummer.hpp"

namespace antiquad::detail {
namespace {

/// 2 e^(-u^2) / sqrt(pi)
expr gaussian_slope(expr e) { return 2 * exp(-(e->argument() * e->argument())) / sqrt(pi_like(e)); }

linear_equation error_equation(expr e) { return equation_from(e, {{}, {0, 2}, {1}}); }

/// erfc u = e^(-u^2) U(1/2, 1/2, u^2) / sqrt(pi), for u > 0.
expr gaussian_tail(expr u) {
    const expr half = number_like(u, {1, 2});
    return exp(-(u * u)) * kummer_scaled_fn(half, half, u * u) / (sqrt(pi_like(u)) * u);
}

ball gaussian_threshold(expr /*e*/, long bits) { return sqrt(2 * asymptotic_threshold(bits)); }
double gaussian_scale(double u) { return 1.5 * u * u; }  // log2 e, rounded up

const function_record erf_fn{
    .names = "erf derf",
    .help = "The error function",
    .rounded = mpfr_erf,
    .real = by_arb<arb_hypgeom_erf>,
    .complex = by_acb<acb_hypgeom_erf>,
    .parity = parity::odd,
    .simplify = value_at_zero<0>,
    .derivative = gaussian_slope,
    .equation = error_equation,
    .at_infinity = [](expr e, int side) { return side * (1 - gaussian_tail(side * e->argument())); },
    .far_threshold = gaussian_threshold,
    .majorant = at_most<1>,
    .hidden_scale = gaussian_scale,
    .has_longer_form = true,
};

const function_record erfc_fn{
    .names = "erfc derfc",
    .help = "1 - erf(x)",
    .real = by_arb<arb_hypgeom_erfc>,
    .complex = by_acb<acb_hypgeom_erfc>,
    .simplify = value_at_zero<1>,
    .derivative = [](expr e) { return -gaussian_slope(e); },
    .equation = error_equation,
    .at_infinity = [](expr e, int side) { return 1 - side + side * gaussian_tail(side * e->argument()); },
    .far_threshold = gaussian_threshold,
    .majorant = at_most<2>,
    .hidden_scale = gaussian_scale,
};

const function_record erfi_fn{
    .names = "erfi",
    .help = "The imaginary error function, -i erf(i x)",
    .real = by_arb<arb_hypgeom_erfi>,
    .complex = by_acb<acb_hypgeom_erfi>,
    .parity = parity::odd,
    .simplify = value_at_zero<0>,
    .derivative = [](expr e) { return 2 * exp(e->argument() * e->argument()) / sqrt(pi_like(e)); },
    .equation =
        [](expr e) {
            return equation_from(e, {{}, {0, -2}, {1}});
        },
    .at_infinity =
        [](expr e, int) {
            const expr u = e->argument();
            const expr half = number_like(u, {1, 2});
            return exp(u * u) * kummer_mirrored_fn(half, half, u * u) / (sqrt(pi_like(u)) * u);
        },
    .far_threshold = gaussian_threshold,
};

/// `Lag` is 0 for C and 1 for S, which integrate cos(pi u^2 / 2 - Lag pi/2).
template <long Lag>
complex_ball fresnel_value(complex_arguments a) {
    complex_ball result;
    acb_hypgeom_fresnel(Lag == 1 ? result.get() : nullptr, Lag == 0 ? result.get() : nullptr, a[0].get(), 1, ball_bits);
    return result;
}

template <long Lag>
expr fresnel_phase(expr e) {
    return pi_like(e) * e->argument() * e->argument() / 2 - rational(Lag, 2) * pi_like(e);
}

template <long Lag>
expr fresnel_at_infinity(expr e, int side) {
    const expr half = number_like(e, {1, 2});
    const expr z = fresnel_phase<0>(e);
    const expr phase = fresnel_phase<Lag>(e);
    const expr wave = kummer_even_fn(half, half, z) * sin(phase) + kummer_odd_fn(half, half, z) * cos(phase);
    return side * half + wave / (pi_like(e) * e->argument());
}

linear_equation fresnel_equation(expr e) {
    const expr u = e->argument();
    return {{number_like(e, 0), pi_like(e) * pi_like(e) * u * u * u, number_like(e, -1), u}};
}

template <long Lag>
constexpr function_record fresnel_record(std::string_view names, std::string_view help) {
    return {
        .names = names,
        .help = help,
        .real = by_complex_value,
        .complex = fresnel_value<Lag>,
        .parity = parity::odd,
        .simplify = value_at_zero<0>,
        .derivative = [](expr e) { return cos(fresnel_phase<Lag>(e)); },
        .equation = fresnel_equation,
        .at_infinity = fresnel_at_infinity<Lag>,
        .far_threshold = [](expr, long bits) { return sqrt(asymptotic_threshold(bits)); },
        .majorant = at_most<1>,
    };
}

constexpr function_record fresnelc_fn = fresnel_record<0>("fresnelc", "The integral of cos(pi t^2/2) from 0 to x");
constexpr function_record fresnels_fn = fresnel_record<1>("fresnels", "The integral of sin(pi t^2/2) from 0 to x");

/// The series of erfinv has no negative term. So on a disc about c >= 0 it strays from its tangent most at the right
/// end. Interval Newton steps then tighten that.
complex_ball erfinv_value(complex_arguments a) {
    const bool is_flipped = a[0].real().midpoint() < 0;
    const complex_ball u = is_flipped ? -a[0] : a[0];
    ball centre = u.real().midpoint();
    if (!(centre + ball((u - centre).upper()) < 1)) centre = 0;
    const ball reach = centre + ball((u - centre).upper());
    if (!(reach < 1)) return ball::indeterminate();
    const ball middle = centre.mapped(arb_hypgeom_erfinv);
    const ball slope = sqrt(pi<ball>()) * exp(middle * middle) / 2;
    const ball curvature = reach.mapped(arb_hypgeom_erfinv) - middle - slope * (reach - centre);
    const complex_ball disc = ((u - centre) * slope + middle).widened(curvature.upper());
    const complex_ball w = fixed_point(disc, [&](const complex_ball& known) {
        const complex_ball m = known.midpoint();
        return m + (u - m.mapped(acb_hypgeom_erf)) / (exp(-(known * known)) * (2 / sqrt(pi<ball>())));
    });
    return is_flipped ? -w : w;
}

/// With s = v^2 and y = s - log(pi s) / 2 + R, the equation erfc(sqrt y) = e^-s is R = log U(y) - log(y / s) / 2, for
/// the scaled U(1/2, 1/2, y). That maps |R| <= 1/2 into |R| < 0.3 in the sector, since |U - 1| <= 1 / (2 |sqrt y| Re
/// sqrt y).
complex_ball erfinv_remainder(complex_arguments a) {
    constexpr long slow_contraction_reach = 100;  // below this v, Arb's Newton steps are quicker
    const complex_ball& v = a[0];
    if (!is_in_far_sector(v)) return ball::indeterminate();
    const ball_precision guard(ball_bits + 24);
    const complex_ball s = v * v;
    const complex_ball leading = s - log(s * pi<ball>()) / ball(2);
    if (v.is_real() && v.accurate_bits() >= ball_bits / 2 && v.real() < slow_contraction_reach) {
        const ball w = exp(-s.real()).mapped(arb_hypgeom_erfcinv);
        return w * w - leading.real();
    }
    const complex_ball half = ball(1).scaled(-1);
    const complex_ball lag = log(s * pi<ball>()) * half;
    return fixed_point(complex_ball().widened(magnitude(0.5)), [&](const complex_ball& r) {
        return log(kummer_scaled(half, half, leading + r)) - log((r - lag) / s + ball(1)) * half;
    });
}

/// erfinv(1 - exp(-v^2))^2 - v^2 + log(pi v^2) / 2, which tends to 0.
const function_record erfinv_remainder_fn{
    .names = "erfinv_remainder",
    .real = by_complex_value,
    .complex = erfinv_remainder,
    .cuts = outside_far_sector,
    .series_at_infinity = falls_in_far_sector<1>,
};

expr erfinv_near(expr e, expr point) {
    const expr s = -log(1 - point * e->argument());
    return point * sqrt(s - log(s) / 2 - log(pi_like(e)) / 2 + erfinv_remainder_fn(sqrt(s)));
}

const function_record erfinv_fn{
    .names = "erfinv inverseerf",
    .help = "The inverse of erf",
    .real = [](real_arguments a) { return abs(a[0]) < 1 ? a[0].mapped(arb_hypgeom_erfinv) : ball::indeterminate(); },
    .complex = erfinv_value,
    .cuts =
        [](expr e) {
            return std::vector{1 - e->argument(), 1 + e->argument()};
        },
    .domain_fault = "it takes erfinv outside (-1, 1)",
    .parity = parity::odd,
    .simplify = value_at_zero<0>,
    .derivative = [](expr e) { return sqrt(pi_like(e)) * exp(e * e) / 2; },
    .at_singular_point = erfinv_near,
    // erfc w <= exp(-w^2)
    .majorant = [](expr e) { return sqrt(-log(1 - e->argument()) - log(1 + e->argument()) + 1); },
    .on_stretch =
        [](expr e, stretch_view& view) {
            constexpr long nearness = 1 << 15;  // past e^9, where the far sector begins
            const int side = view.value(e->argument()).sign();
            const bool is_near = !e->is_constant && view.side_beyond(1 / (1 - side * e->argument()), nearness) > 0;
            return is_near ? erfinv_near(e, number_like(e, side)) : e;
        },
};

}  // namespace

function_family error_family() {
    return {"Error functions",
            {&erf_fn, &erfc_fn, &erfi_fn, &erfinv_fn, &fresnels_fn, &fresnelc_fn, &erfinv_remainder_fn}};
}

}  // namespace antiquad::detail
