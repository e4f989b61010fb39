// The error functions.

#include "functions/families.hpp"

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

expr ei_at_infinity(expr e, int side) {
    const expr u = e->argument();
    const expr one = number_like(e, 1);
    return exp(u) * (side > 0 ? kummer_mirrored_fn : kummer_scaled_fn)(one, one, side * u) / u;
}

/// On its cut it is the mean of the two sides, which is real.
const function_record ei_fn{
    .names = "ei expi expintegralei",
    .help = "The exponential integral: the principal value of exp(t)/t from -inf to x",
    .real = by_complex_value,
    .complex =
        [](complex_arguments a) {
            const auto value = [](const complex_ball& z) { return z.mapped(acb_hypgeom_ei); };
            if (crosses_negative_axis(a[0])) return value(a[0]);
            return by_slope(
                value, [](const complex_ball& z) { return exp(z) / z; }, a[0]);
        },
    .cuts = negative_axis,
    .derivative = [](expr e) { return exp(e->argument()) / e->argument(); },
    .equation =
        [](expr e) {
            return equation_from(e, {{}, {1, -1}, {0, 1}});
        },
    .at_infinity = ei_at_infinity,
    .far_threshold = [](expr, long bits) { return asymptotic_threshold(bits); },
    .on_stretch =
        [](expr e, stretch_view& view) {
            return !e->is_constant && view.sign(e->argument()) == -1 ? ei_at_infinity(e, -1) : e;
        },
};

}  // namespace

function_family error_family() { return {"Error functions", {&erf_fn, &erfc_fn, &ei_fn}}; }

}  // namespace antiquad::detail
