// The circular functions beyond sin and cos, and their inverses.

#include "balls/box.hpp"
#include "balls/lane_functions.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

const function_record tan_fn{
    .names = "tan dtan tg",
    .help = "The tangent",
    .definition = [](expr e) { return sin(e->argument()) / cos(e->argument()); },
    .rounded = mpfr_tan,
};

const function_record sec_fn{
    .names = "sec",
    .help = "1/cos(x)",
    .definition = [](expr e) { return 1 / cos(e->argument()); },
    .rounded = mpfr_sec,
};

const function_record csc_fn{
    .names = "csc cosec",
    .help = "1/sin(x)",
    .definition = [](expr e) { return 1 / sin(e->argument()); },
    .rounded = mpfr_csc,
};

const function_record cot_fn{
    .names = "cot cotan ctg",
    .help = "1/tan(x)",
    .definition = [](expr e) { return cos(e->argument()) / sin(e->argument()); },
    .rounded = mpfr_cot,
};

const function_record acos_fn{
    .names = "acos arccos dacos",
    .help = "The inverse cosine",
    .definition = [](expr e) { return pi_like(e) / 2 - asin_fn(e->argument()); },
    .rounded = mpfr_acos,
};

const function_record sinc_fn{
    .names = "sinc",
    .help = "sin(x)/x, and 1 at 0",
    .real = by_arb<arb_sinc>,
    .complex = by_acb<acb_sinc>,
    .simplify = value_at_zero<1>,
    .derivative = [](expr e) { return (cos(e->argument()) - e) / e->argument(); },
    .equation =
        [](expr e) {
            return equation_from(e, {{0, 1}, {2}, {0, 1}});
        },
    .at_infinity = [](expr e, int) { return sin(e->argument()) / e->argument(); },
    .majorant = at_most<1>,
    .on_stretch =
        [](expr e, stretch_view& view) {
            const expr u = e->argument();
            return e->is_constant || view.value(u).sign() == 0 ? e : sin(u) / u;
        },
    .is_cheap = true,
};

expr simplified_asin(expr e) {
    const expr u = e->argument();
    return is_number(u, 1) ? pi_like(e) / 2 : is_number(u, {1, 2}) ? pi_like(e) / 6 : value_at_zero<0>(e);
}

/// It divides by whichever coordinate is the larger at the sample.
expr atan2_on_stretch(expr e, stretch_view& view) {
    const expr y = e->parameter();
    const expr x = e->argument();
    const bool is_flat = x->is_constant != y->is_constant ? (x->is_constant ? view.sign(x) != 0 : view.sign(y) == 0)
                                                          : !(abs(view.value(y)) > abs(view.value(x)));
    const std::optional<int> across = is_flat ? view.assume_sign(x) : view.sign(x);
    if (is_flat && across == 1) return atan_fn(y / x);
    const std::optional<int> up = view.assume_sign(y);
    if (!up || (is_flat && !across)) return e;
    if (is_flat && across == -1) return atan_fn(y / x) + (*up < 0 ? -1 : 1) * pi_like(e);
    return *up == 0 ? number_like(e, 0) : *up * pi_like(e) / 2 - atan_fn(x / y);
}

const function_record atan2_fn{
    .names = "atan2 arctan2 datan2",
    .arguments = "y,x",
    .help = "The angle of the point (x, y), in (-pi, pi]",
    .real =
        [](real_arguments a) {
            ball angle;
            arb_atan2(angle.get(), a[0].get(), a[1].get(), ball_bits);
            return angle;
        },
    .simplify =
        [](expr e) { return is_surely_positive(e->argument()) ? atan_fn(e->parameter() / e->argument()) : expr(); },
    .majorant = at_most<4>,
    .on_stretch = atan2_on_stretch,
    .is_piecewise = true,
    .is_cheap = true,
};

/// It stays a function of its own until its argument is known not to be 0 throughout.
const function_record acot_fn{
    .names = "acot arccot",
    .help = "atan(1/x), and pi/2 at 0",
    .real =
        [](real_arguments a) {
            if (a[0] == 0) return pi<ball>().scaled(-1);
            return a[0].contains_zero() ? ball::around_zero(pi<ball>().upper().scaled(-1)) : atan(1 / a[0]);
        },
    .complex = [](complex_arguments a) { return (ball(1) / a[0]).mapped(acb_atan); },
    .cuts = [](expr e) { return std::vector{1 + power(e->argument(), -2)}; },
    .simplify = [](expr e) { return e->argument()->is_zero() ? pi_like(e) / 2 : expr(); },
    .derivative = [](expr e) { return -1 / (1 + e->argument() * e->argument()); },
    .at_infinity = [](expr e, int) { return atan_fn(1 / e->argument()); },
    .majorant = at_most<2>,
    .on_stretch =
        [](expr e, stretch_view& view) {
            const expr u = e->argument();
            const std::optional<int> side = view.assume_sign(u);
            if (side && view.side_beyond(u, 1) != 0) return atan_fn(1 / u);
            return side ? (*side < 0 ? -1 : 1) * pi_like(e) / 2 - atan_fn(u) : e;
        },
    .is_piecewise = true,
    .is_cheap = true,
};

}  // namespace

const function_record asin_fn{
    .names = "asin arcsin dasin",
    .help = "The inverse sine",
    .rounded = mpfr_asin,
    .real = by_arb<arb_asin>,
    .complex = by_acb<acb_asin>,
    .cuts =
        [](expr e) {
            return std::vector{1 - e->argument(), 1 + e->argument()};
        },
    .domain_fault = "it takes asin or acos outside [-1, 1]",
    .parity = parity::odd,
    .simplify = simplified_asin,
    .inverts = &sin_fn,
    .derivative = [](expr e) { return power(1 - e->argument() * e->argument(), rational(-1, 2)); },
    .equation =
        [](expr e) {
            return equation_from(e, {{}, {0, -1}, {1, 0, -1}});
        },
    .at_singular_point =
        [](expr e, expr point) {
            return point * (pi_like(e) / 2 - 2 * asin_fn(sqrt((1 - point * e->argument()) / 2)));
        },
    .in_lanes = asin,
    .is_cheap = true,
};

const function_record atan_fn{
    .names = "atan arctan datan arctg",
    .help = "The inverse tangent",
    .rounded = mpfr_atan,
    .real = by_arb<arb_atan>,
    .complex = by_acb<acb_atan>,
    .cuts = [](expr e) { return std::vector{1 + e->argument() * e->argument()}; },
    .parity = parity::odd,
    .simplify = [](expr e) { return is_number(e->argument(), 1) ? pi_like(e) / 4 : value_at_zero<0>(e); },
    .derivative = [](expr e) { return 1 / (1 + e->argument() * e->argument()); },
    .equation =
        [](expr e) {
            return linear_equation{equation_from(e, {{}, {1, 0, 1}}).coefficients, number_like(e, 1)};
        },
    .at_infinity = [](expr e, int side) { return side * pi_like(e) / 2 - atan_fn(1 / e->argument()); },
    .majorant = at_most<2>,
    .in_lanes = atan,
    .in_boxes = atan,
    .is_cheap = true,
    .has_longer_form = true,
};

function_family circular_family() {
    return {"Circular",
            {&sin_fn, &cos_fn, &tan_fn, &sec_fn, &csc_fn, &cot_fn, &asin_fn, &acos_fn, &atan_fn, &acot_fn, &atan2_fn,
             &sinc_fn}};
}

}  // namespace antiquad::detail
