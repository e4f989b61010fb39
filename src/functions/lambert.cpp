// Lambert's W.

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

expr inverse_e(expr e) { return exp(number_like(e, -1)); }

ball real_lambertw(const ball& u) {
    return u.mapped([](arb_ptr r, arb_srcptr x, long bits) { arb_lambertw(r, x, 0, bits); });
}

complex_ball principal_lambertw(const complex_ball& u) {
    return u.mapped([](acb_ptr r, acb_srcptr z, long bits) { acb_lambertw(r, z, rational().numerator(), 0, bits); });
}

/// q = 1 + W obeys q^2 M(2, 3, q) = p^2, so K = q / p is M(2, 3, p K)^(-1/2). For |p| <= 1/2 that maps the disc
/// |K - 1| <= 1/2 into |K - 1| < 0.31.
complex_ball lambert_quotient(complex_arguments a) {
    const complex_ball& p = a[0];
    if (p.real() > 0 && (p.accurate_bits() >= wide_bits || p.upper() > magnitude(0.5))) {
        const auto value = [](const complex_ball& z) {
            return (principal_lambertw((z * z / ball(2) - ball(1)) * exp(ball(-1))) + ball(1)) / z;
        };
        complex_ball direct = with_guard_bits(value, p);
        if (direct.accurate_bits() > ball_bits - wide_bits || p.upper() > magnitude(0.5)) return direct;
    }
    if (p.upper() > magnitude(0.5)) return ball::indeterminate();
    return fixed_point(complex_ball(1).widened(magnitude(0.5)), [&](const complex_ball& k) {
        complex_ball m;
        acb_hypgeom_m(m.get(), complex_ball(2).get(), complex_ball(3).get(), (p * k).get(), 0, ball_bits);
        return m.mapped(acb_rsqrt);
    });
}

/// (1 + W) / p as a function of p = sqrt(2 (e u + 1)), which is analytic at the branch point.
const function_record lambert_quotient_fn{
    .names = "lambertw_quotient",
    .real = by_complex_value,
    .complex = lambert_quotient,
    .cuts = [](expr e) { return std::vector{e->argument() + 1}; },
    .simplify = value_at_zero<1>,
    .derivative = [](expr e) { return (exp(-(e->argument() * e)) / e - e) / e->argument(); },
};

/// With L = v^2, R = -log(1 + (R - log L) / L). In the sector that maps |R| <= 0.6 into |R| < 0.46, and
/// |R| <= (2 log |v| + pi/2 + 0.6) / (0.63 |v|^2) < 3 / |v|.
complex_ball lambert_remainder(complex_arguments a) {
    constexpr long slow_contraction_reach = 1000;  // below this v, Arb's Halley steps are quicker
    const complex_ball& v = a[0];
    if (!is_in_far_sector(v)) return ball::indeterminate();
    const ball_precision guard(ball_bits + 24);
    const complex_ball size = v * v;
    const complex_ball lag = log(v) * ball(2);
    if (v.is_real() && v.accurate_bits() >= ball_bits / 2 && v.real() < slow_contraction_reach) {
        return lag - size + real_lambertw(exp(size.real()));
    }
    return fixed_point(complex_ball().widened(magnitude(0.6)),
                       [&](const complex_ball& r) { return -((r - lag) / size).mapped(acb_log1p); });
}

/// W(exp(v^2)) - v^2 + log(v^2), which tends to 0.
const function_record lambert_remainder_fn{
    .names = "lambertw_remainder",
    .real = by_complex_value,
    .complex = lambert_remainder,
    .cuts = outside_far_sector,
    .derivative =
        [](expr e) {
            const expr v = e->argument();
            return 2 / v - 2 * v / (1 + v * v - 2 * log(v) + e);
        },
    .series_at_infinity = falls_in_far_sector<3>,
};

const function_record lambertw_fn{
    .names = "lambertw productlog lambert_w0",
    .help = "The principal solution w of w exp(w) = x",
    .real = [](real_arguments a) { return real_lambertw(a[0]); },
    .complex = [](complex_arguments a) { return principal_lambertw(a[0]); },
    .cuts = [](expr e) { return std::vector{e->argument() + inverse_e(e)}; },
    .domain_fault = "it takes lambertw below -1/e",
    .simplify = [](expr e) { return e->argument() == -inverse_e(e) ? number_like(e, -1) : value_at_zero<0>(e); },
    .derivative = [](expr e) { return exp(-e) / (1 + e); },
    .at_singular_point =
        [](expr e, expr) {
            const expr p = sqrt(2 / inverse_e(e)) * sqrt(e->argument() + inverse_e(e));
            return p * lambert_quotient_fn(p) - 1;
        },
    .at_infinity =
        [](expr e, int side) {
            if (side < 0) return expr();
            const expr size = log(e->argument());
            return size - log(size) + lambert_remainder_fn(sqrt(size));
        },
    .far_threshold = [](expr, long) { return ball(1).scaled(30); },  // well inside the far sector
    .majorant = [](expr e) { return 1 + log(1 + abs(e->argument())) + defined_fn(sqrt(e->argument() + inverse_e(e))); },
    .has_longer_form = true,
};

}  // namespace

function_family lambert_family() {
    return {"Lambert's function", {&lambertw_fn, &lambert_quotient_fn, &lambert_remainder_fn}};
}

}  // namespace antiquad::detail
