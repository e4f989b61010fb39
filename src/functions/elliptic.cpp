// The complete elliptic integrals, of the parameter m = k^2.

#include <algorithm>

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

extern const function_record ellipk_fn, ellipe_fn;

/// Its series is sum ((1/2)_k / k!)^2 (psi(k + 1) - psi(k + 1/2)) u^k, with coefficients that fall from log 4.
complex_ball ellipk_regular(complex_arguments a) {
    const complex_ball& u = a[0];
    if (u.imaginary() == 0 && u.real() > 0 && u.accurate_bits() > 24) {
        complex_ball near;
        complex_ball far;
        acb_elliptic_k(near.get(), u.get(), ball_bits);
        const ball_precision guard(ball_bits + static_cast<long>(std::clamp(-u.upper().log2(), 0.0, 1e6)));
        acb_elliptic_k(far.get(), (ball(1) - u).get(), ball_bits);
        return far + near * (log(u.real()) / pi<ball>());
    }
    const ball size(u.upper());
    if (!(size < 1)) return ball::indeterminate();
    return complex_ball(log(ball(4))).widened((size / (1 - size)).upper());
}

std::vector<expr> from_one_on(expr e) { return {1 - e->argument()}; }

ball below_one(real_arguments a) { return a[0] < 1 ? by_complex_value(a) : ball::indeterminate(); }

/// K(1 - u) + K(u) log(u) / pi, for |u| < 1
const function_record ellipk_regular_fn{
    .names = "ellipk_regular",
    .real = by_complex_value,
    .complex = ellipk_regular,
    .cuts = from_one_on,
    .simplify = [](expr e) { return e->argument()->is_zero() ? log(number_like(e, 4)) : expr(); },
};

/// K at 1 - t by its regular part, and E by Legendre's relation.
expr elliptic_near_one(expr e, expr /*point*/) {
    const expr t = 1 - e->argument();
    const expr k = ellipk_fn(t);
    const expr singular = ellipk_regular_fn(t) - k * log(t) / pi_like(e);
    return e->is(ellipk_fn) ? singular : (pi_like(e) / 2 + (k - ellipe_fn(t)) * singular) / k;
}

/// The imaginary-modulus transformation takes m < 0 to m / (m - 1), which tends to 1.
expr elliptic_at_infinity(expr e, int side) {
    const expr t = 1 - e->argument();
    return side > 0 ? expr() : with_argument(e, 1 - 1 / t) * power(t, rational(e->is(ellipk_fn) ? -1 : 1, 2));
}

constexpr std::string_view elliptic_fault = "it takes an elliptic integral of a parameter above 1";

const function_record ellipk_fn{
    .names = "ellipk elliptick elliptic_k",
    .arguments = "m",
    .help = "The complete elliptic integral of the first kind, of m = k^2",
    .real = below_one,
    .complex = by_acb<acb_elliptic_k>,
    .cuts = from_one_on,
    .domain_fault = elliptic_fault,
    .simplify = [](expr e) { return e->argument()->is_zero() ? pi_like(e) / 2 : expr(); },
    .derivative = [](expr e) { return (ellipe_fn(e->argument()) / (1 - e->argument()) - e) / (2 * e->argument()); },
    .equation =
        [](expr e) {
            return equation_from(e, {{-1}, {4, -8}, {0, 4, -4}});
        },
    .at_singular_point = elliptic_near_one,
    .at_infinity = elliptic_at_infinity,
};

const function_record ellipe_fn{
    .names = "ellipe elliptice elliptic_e",
    .arguments = "m",
    .help = "The complete elliptic integral of the second kind, of m = k^2",
    .real = below_one,
    .complex = by_acb<acb_elliptic_e>,
    .cuts = from_one_on,
    .domain_fault = elliptic_fault,
    .simplify =
        [](expr e) {
            const expr m = e->argument();
            return m->is_zero() ? pi_like(e) / 2 : is_number(m, 1) ? m : expr();
        },
    .derivative = [](expr e) { return (e - ellipk_fn(e->argument())) / (2 * e->argument()); },
    .equation =
        [](expr e) {
            return equation_from(e, {{1}, {4, -4}, {0, 4, -4}});
        },
    .at_singular_point = elliptic_near_one,
    .at_infinity = elliptic_at_infinity,
};

}  // namespace

function_family elliptic_family() { return {"Elliptic integrals", {&ellipk_fn, &ellipe_fn, &ellipk_regular_fn}}; }

}  // namespace antiquad::detail
