// Riemann's zeta function.

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

extern const function_record zeta_regular_fn;

complex_ball zeta_regular(complex_arguments a) {
    constexpr double longest_argument_bits = 16;  // beyond it, Arb would take for ever
    const long k = std::lround(a[0].real().to_double());
    const complex_ball& u = a[1];
    if (u.upper().log2() > longest_argument_bits && !(u.real() > 2)) return ball::indeterminate();
    // Arb reflects a negative argument, which fails on a ball around 0, and subtracts nothing at the pole.
    const bool is_plain = u.real() > 4 || u.real() < -4 || (u.accurate_bits() >= wide_bits && !u.contains_zero());
    if (k == 0 && is_plain && (u - ball(1)).lower() > magnitude(0.25)) {
        return u.mapped(acb_zeta) - ball(1) / (u - ball(1));
    }
    const auto series = [](acb_ptr out, const complex_ball& z, long length) {
        _acb_poly_zeta_cpx_series(out, z.get(), complex_ball(1).get(), 1, length, ball_bits);
    };
    return by_taylor_series(series, u, k);
}

/// 1 + (2/3)^u + (2/4)^u + ..., whose tail is at most (2/3)^x (1 + 3 / (x - 1)) for x = Re u.
complex_ball zeta_scaled(complex_arguments a) {
    const complex_ball& u = a[0];
    const ball x(u.real().lower());
    if (!(u.real() > 2)) return ball::indeterminate();
    if (u.accurate_bits() < wide_bits || x > 2 * ball_bits) {
        return complex_ball(1).widened((pow(ball(2) / 3, x) * (1 + 3 / (x - 1))).upper());
    }
    complex_ball tail;
    complex_ball scale;
    acb_hurwitz_zeta(tail.get(), u.get(), complex_ball(2).get(), ball_bits + static_cast<long>(x.to_double()));
    acb_pow(scale.get(), complex_ball(2).get(), u.get(), ball_bits);
    return tail * scale;
}

/// 2^u (zeta(u) - 1), for Re u > 2
const function_record zeta_scaled_fn{
    .names = "zeta_scaled",
    .real = by_complex_value,
    .complex = zeta_scaled,
    .cuts =
        [](expr e) {
            return std::vector{e->argument() - 2, power(e->argument() - 2, 2)};
        },
    // With x = Re u >= |u| / sqrt(2) > 5, the tail (2/3)^x (1 + 3 / (x - 1)) is below 2 / |u|.
    .series_at_infinity =
        [](expr e, int, const magnitude& least) {
            return least >= magnitude(8) ? std::optional(asymptotic_series{{number_like(e, 1)}, magnitude(2)})
                                         : std::nullopt;
        },
};

/// Derivative k of zeta(u) - 1 / (u - 1), which is entire.
const function_record zeta_regular_fn{
    .names = "zeta_regular",
    .arguments = "k,x",
    .real = by_complex_value,
    .complex = zeta_regular,
    .derivative = [](expr e) { return zeta_regular_fn(e->parameter() + 1, e->argument()); },
    .at_infinity =
        [](expr e, int side) {
            const expr u = e->argument();
            if (side < 0 || !e->parameter()->is_zero()) return expr();
            return 1 + exp(-(u * log(number_like(e, 2)))) * zeta_scaled_fn(u) - 1 / (u - 1);
        },
    .far_threshold = [](expr, long) { return ball(8); },
    .hidden_scale = [](double u) { return u; },
};

const function_record zeta_fn{
    .names = "zeta ζ riemann_zeta",
    .help = "Riemann's zeta function",
    .definition = [](expr e) { return zeta_regular_fn(number_like(e, 0), e->argument()) + 1 / (e->argument() - 1); },
};

}  // namespace

function_family zeta_family() { return {"Zeta", {&zeta_fn, &zeta_regular_fn, &zeta_scaled_fn}}; }

}  // namespace antiquad::detail
