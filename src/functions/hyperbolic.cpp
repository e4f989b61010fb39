// The hyperbolic functions and their inverses.

#include <array>

#include "balls/box.hpp"
#include "balls/lane_functions.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

const function_record tanh_fn{
    .names = "tanh dtanh",
    .help = "The hyperbolic tangent",
    .definition = [](expr e) { return sinh_fn(e->argument()) / cosh_fn(e->argument()); },
    .rounded = mpfr_tanh,
};

const function_record sech_fn{
    .names = "sech",
    .help = "1/cosh(x)",
    .definition = [](expr e) { return 1 / cosh_fn(e->argument()); },
    .rounded = mpfr_sech,
};

const function_record csch_fn{
    .names = "csch cosech",
    .help = "1/sinh(x)",
    .definition = [](expr e) { return 1 / sinh_fn(e->argument()); },
    .rounded = mpfr_csch,
};

const function_record coth_fn{
    .names = "coth",
    .help = "1/tanh(x)",
    .definition = [](expr e) { return cosh_fn(e->argument()) / sinh_fn(e->argument()); },
    .rounded = mpfr_coth,
};

const function_record atanh_fn{
    .names = "atanh arctanh artanh",
    .help = "The inverse hyperbolic tangent",
    .definition = [](expr e) { return (log(1 + e->argument()) - log(1 - e->argument())) / 2; },
    .rounded = mpfr_atanh,
};

template <bool IsCosine>
complex_ball complex_hyperbolic(complex_arguments a) {
    std::array<complex_ball, 2> both;
    sine_and_cosine(both[0], both[1], a[0], true);
    return std::move(both[IsCosine ? 1 : 0]);
}

expr as_exponentials(expr e, int /*side*/) {
    const expr rising = exp(e->argument());
    return (e->is(cosh_fn) ? rising + 1 / rising : rising - 1 / rising) / 2;
}

expr exponentials_if_steep(expr e, stretch_view& view) {
    return !e->is_constant && abs(view.value(e->argument())) > view.dominant_exponent() ? as_exponentials(e, 0) : e;
}

linear_equation hyperbolic_equation(expr e) { return equation_from(e, {{-1}, {}, {1}}); }

/// log(u + sqrt(u^2 + shift)) for u > 0.
expr log_of_twice(expr u, long shift) { return log(u) + log(1 + sqrt(1 + shift / (u * u))); }

/// Arb's formula cancels on a wide rectangle. That one does not, and holds in the right half-plane.
complex_ball complex_asinh(complex_arguments a) {
    complex_ball plain = a[0].mapped(acb_asinh);
    const int side = a[0].real().sign();
    if (side == 0 || a[0].accurate_bits() >= wide_bits) return plain;
    const complex_ball u = a[0] * ball(side);
    const complex_ball inverse = ball(1) / u;
    return tighter(plain, (log(u) + log((inverse * inverse + ball(1)).mapped(acb_sqrt) + ball(1))) * ball(side));
}

const function_record acosh_fn{
    .names = "acosh arccosh arcosh",
    .help = "The inverse hyperbolic cosine",
    .rounded = mpfr_acosh,
    .real = by_arb<arb_acosh>,
    .complex = by_acb<acb_acosh>,
    .cuts = [](expr e) { return std::vector{e->argument() - 1}; },
    .domain_fault = "it takes acosh below 1",
    .simplify = [](expr e) { return is_number(e->argument(), 1) ? number_like(e, 0) : expr(); },
    .derivative = [](expr e) { return power(e->argument() * e->argument() - 1, rational(-1, 2)); },
    .equation =
        [](expr e) {
            return equation_from(e, {{}, {0, 1}, {-1, 0, 1}});
        },
    .at_singular_point = [](expr e, expr) { return 2 * asinh_fn(sqrt((e->argument() - 1) / 2)); },
    .at_infinity = [](expr e, int side) { return side > 0 ? log_of_twice(e->argument(), -1) : expr(); },
    .is_cheap = true,
};

}  // namespace

const function_record sinh_fn{
    .names = "sinh dsinh",
    .help = "The hyperbolic sine",
    .rounded = mpfr_sinh,
    .real = by_arb<arb_sinh>,
    .complex = complex_hyperbolic<false>,
    .parity = parity::odd,
    .simplify = value_at_zero<0>,
    .derivative = [](expr e) { return cosh_fn(e->argument()); },
    .equation = hyperbolic_equation,
    .at_infinity = as_exponentials,
    .majorant = [](expr e) { return exp(abs(e->argument())); },
    .on_stretch = exponentials_if_steep,
    .in_lanes = sinh,
    .in_boxes = sinh,
    .is_cheap = true,
};

const function_record cosh_fn{
    .names = "cosh dcosh",
    .help = "The hyperbolic cosine",
    .rounded = mpfr_cosh,
    .real = by_arb<arb_cosh>,
    .complex = complex_hyperbolic<true>,
    .parity = parity::even,
    .simplify = value_at_zero<1>,
    .derivative = [](expr e) { return sinh_fn(e->argument()); },
    .equation = hyperbolic_equation,
    .at_infinity = as_exponentials,
    .majorant = [](expr e) { return exp(abs(e->argument())); },
    .on_stretch = exponentials_if_steep,
    .in_lanes = cosh,
    .in_boxes = cosh,
    .is_cheap = true,
};

const function_record asinh_fn{
    .names = "asinh arcsinh arsinh",
    .help = "The inverse hyperbolic sine",
    .rounded = mpfr_asinh,
    .real = by_arb<arb_asinh>,
    .complex = complex_asinh,
    .cuts = [](expr e) { return std::vector{1 + e->argument() * e->argument()}; },
    .parity = parity::odd,
    .simplify = value_at_zero<0>,
    .derivative = [](expr e) { return power(1 + e->argument() * e->argument(), rational(-1, 2)); },
    .equation =
        [](expr e) {
            return equation_from(e, {{}, {0, 1}, {1, 0, 1}});
        },
    .at_infinity = [](expr e, int side) { return side * log_of_twice(side * e->argument(), 1); },
    .far_threshold = [](expr, long) { return ball(8); },  // beyond it, Arb's rectangles are the looser ones
    .majorant = [](expr e) { return abs(e->argument()); },
    .in_lanes = asinh,
    .is_cheap = true,
};

function_family hyperbolic_family() {
    return {"Hyperbolic",
            {&sinh_fn, &cosh_fn, &tanh_fn, &sech_fn, &csch_fn, &coth_fn, &asinh_fn, &acosh_fn, &atanh_fn}};
}

}  // namespace antiquad::detail
