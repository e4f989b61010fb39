// The complete elliptic integrals, of the parameter m = k^2.

#include "algebra/calculus.hpp"
#include "functions/families.hpp"
#include "functions/hypergeometric_values.hpp"

namespace antiquad::detail {
namespace {

extern const function_record ellipe_regular_fn;

/// The series of K's regular part is sum ((1/2)_k / k!)^2 (psi(k + 1) - psi(k + 1/2)) u^k. Its coefficients fall from
/// log 4, and k times each is at most 1/10.
complex_ball ellipk_regular(const complex_ball& u) {
    const auto value = [](const complex_ball& t) {
        if (t.contains_zero()) return complex_ball(log(ball(4)));
        const complex_ball near = t.mapped(acb_elliptic_k) * log(t) / pi<ball>();
        // K(1 - t) is pi / 2 agm(1, sqrt t), which needs no long 1 - t.
        return near + pi<ball>().scaled(-1) / t.mapped(acb_sqrt).mapped(acb_agm1);
    };
    const ball size(u.upper());
    if (!(size < 1)) return ball::indeterminate();
    const complex_ball middle = u.midpoint();
    const complex_ball centre = value(middle).widened(u.radius() / (10 * (1 - size)).lower());
    return u.is_real() ? centre.real() : centre;
}

/// By Legendre's relation. K has no zero in the unit disc.
complex_ball ellipe_regular(complex_arguments a) {
    const complex_ball k = a[0].mapped(acb_elliptic_k);
    const complex_ball regular = ellipk_regular(a[0]);
    return (pi<ball>().scaled(-1) - a[0].mapped(acb_elliptic_e) * regular) / k + regular;
}

ball below_one(real_arguments a) { return a[0] < 1 ? by_complex_value(a) : ball::indeterminate(); }

/// K's regular part is log 4 times 2F1(1/2, 1/2, 1, t), less half of the logarithmic companion of that.
expr ellipk_regular_slope(expr t) {
    const expr one = number_like(t, 1);
    return 4 * log(2 * one) / pi_like(t) * ellipk_fn.derivative(ellipk_fn(t)) -
           hyp2f1_log_fn(one, one / 2, one / 2, one, t) / 2;
}

/// K(1 - u) + K(u) log(u) / pi, for |u| < 1
const function_record ellipk_regular_fn{
    .names = "ellipk_regular",
    .real = by_complex_value,
    .complex = [](complex_arguments a) { return ellipk_regular(a[0]); },
    .cuts = from_one_on,
    .simplify = [](expr e) { return e->argument()->is_zero() ? 2 * log(number_like(e, 2)) : expr(); },
    .derivative = [](expr e) { return ellipk_regular_slope(e->argument()); },
    .equation =
        [](expr e) {
            const expr t = e->argument();
            return linear_equation{{-t, 2 * t * (1 - t)},
                                   2 * (1 - t) * ellipk_fn(t) / pi_like(e) - ellipe_regular_fn(t)};
        },
};

/// E(1 - u) + (K(u) - E(u)) log(u) / pi, for |u| < 1
const function_record ellipe_regular_fn{
    .names = "ellipe_regular",
    .real = by_complex_value,
    .complex = ellipe_regular,
    .cuts = from_one_on,
    .simplify = value_at_zero<1>,
    // The equation of K's regular part, solved for this one, has no 0/0 at 0.
    .derivative =
        [](expr e) {
            const expr t = e->owner->variable();
            const expr solved =
                t * ellipk_regular_fn(t) + 2 * (1 - t) * (ellipk_fn(t) / pi_like(e) - t * ellipk_regular_slope(t));
            return substitute(derivative(solved), e->argument());
        },
    .equation =
        [](expr e) {
            const expr t = e->argument();
            const expr right = 2 * (1 - t) * (ellipk_fn(t) - ellipe_fn(t)) / pi_like(e) + t * ellipk_regular_fn(t);
            return linear_equation{{t, 2 * t * (1 - t)}, right};
        },
};

expr elliptic_near_one(expr e, expr /*point*/) {
    const expr t = 1 - e->argument();
    const expr logarithm = log(t) / pi_like(e);
    if (e->is(ellipk_fn)) return ellipk_regular_fn(t) - ellipk_fn(t) * logarithm;
    return ellipe_regular_fn(t) - (ellipk_fn(t) - ellipe_fn(t)) * logarithm;
}

/// The imaginary-modulus transformation takes m < 0 to m / (m - 1), which tends to 1.
expr elliptic_at_infinity(expr e, int side) {
    const expr t = 1 - e->argument();
    return side > 0 ? expr() : with_argument(e, 1 - 1 / t) * power(t, rational(e->is(ellipk_fn) ? -1 : 1, 2));
}

constexpr std::string_view elliptic_fault = "it takes an elliptic integral of a parameter above 1";

/// It is (pi/2) 2F1(-+1/2, 1/2, 1, m). This form of its derivative has no 0/0 at 0.
expr elliptic_derivative(expr e) {
    const rational a(e->is(ellipk_fn) ? 1 : -1, 2);
    return a / 4 * pi_like(e) *
           hyp2f1_fn(number_like(e, a + 1), number_like(e, {3, 2}), number_like(e, 2), e->argument());
}

const function_record agm_fn{
    .names = "agm arithmeticgeometricmean gaussagm",
    .arguments = "a,b",
    .help = "The arithmetic-geometric mean",
    .definition =
        [](expr e) {
            const expr a = e->parameter();
            const expr b = e->argument();
            if (a->is_zero() || b->is_zero()) return number_like(e, 0);
            return pi_like(e) * (a + b) / (4 * ellipk_fn(1 - 4 * a * b / power(a + b, 2)));
        },
    .has_false_faults = true,
};

}  // namespace

const function_record ellipk_fn{
    .names = "ellipk elliptick elliptic_k",
    .arguments = "m",
    .help = "The complete elliptic integral of the first kind, of m = k^2",
    .real = below_one,
    .complex = by_acb<acb_elliptic_k>,
    .cuts = from_one_on,
    .domain_fault = elliptic_fault,
    .simplify = [](expr e) { return e->argument()->is_zero() ? pi_like(e) / 2 : expr(); },
    .derivative = elliptic_derivative,
    .equation =
        [](expr e) {
            return equation_from(e, {{-1}, {4, -8}, {0, 4, -4}});
        },
    .at_singular_point = elliptic_near_one,
    .at_infinity = elliptic_at_infinity,
    .on_stretch = local_form_near_one,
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
    .derivative = elliptic_derivative,
    .equation =
        [](expr e) {
            return equation_from(e, {{1}, {4, -4}, {0, 4, -4}});
        },
    .at_singular_point = elliptic_near_one,
    .at_infinity = elliptic_at_infinity,
    .on_stretch = local_form_near_one,
};

function_family elliptic_family() {
    return {"Elliptic integrals", {&ellipk_fn, &ellipe_fn, &agm_fn, &ellipk_regular_fn, &ellipe_regular_fn}};
}

}  // namespace antiquad::detail
