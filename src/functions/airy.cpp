// Airy's functions.

#include <array>

#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

extern const function_record airy_ai_fn, airy_bi_fn;

/// `Which` is the position among Ai, Ai', Bi and Bi'.
template <std::size_t Which>
ball real_airy(real_arguments a) {
    ball result;
    std::array<arb_ptr, 4> out{};
    out[Which] = result.get();
    arb_hypgeom_airy(out[0], out[1], out[2], out[3], a[0].get(), ball_bits);
    return result;
}

template <std::size_t Which>
complex_ball complex_airy(complex_arguments a) {
    complex_ball result;
    std::array<acb_ptr, 4> out{};
    out[Which] = result.get();
    acb_hypgeom_airy(out[0], out[1], out[2], out[3], a[0].get(), ball_bits);
    return result;
}

/// Bessel functions of order 1/3 at z = (2/3) |u|^(3/2), in their forms for a large argument.
expr airy_at_infinity(expr e, int side) {
    const expr size = side * e->argument();
    const expr z = rational(2, 3) * power(size, rational(3, 2));
    const expr a = number_like(e, {5, 6});
    const expr amplitude = power(size, rational(-1, 4)) / sqrt(pi_like(e));
    const bool is_bi = e->is(airy_bi_fn);
    if (side > 0 && is_bi) return amplitude * exp(z) * kummer_mirrored_fn(a, 2 * a, 2 * z);
    if (side > 0) return amplitude * exp(-z) * kummer_scaled_fn(a, 2 * a, 2 * z) / 2;
    const expr phase = z + rational(is_bi ? 1 : -1, 4) * pi_like(e);
    return amplitude * (kummer_even_fn(a, 2 * a, 2 * z) * cos(phase) - kummer_odd_fn(a, 2 * a, 2 * z) * sin(phase));
}

ball airy_threshold(expr /*e*/, long bits) { return pow(asymptotic_threshold(bits) * 3 / 2, ball(2) / 3); }
linear_equation airy_equation(expr e) { return equation_from(e, {{0, -1}, {}, {1}}); }
linear_equation airy_prime_equation(expr e) { return equation_from(e, {{0, 0, -1}, {-1}, {0, 1}}); }

const function_record airy_ai_prime_fn{
    .names = "airyai_prime",
    .real = real_airy<1>,
    .complex = complex_airy<1>,
    .derivative = [](expr e) { return e->argument() * airy_ai_fn(e->argument()); },
    .equation = airy_prime_equation,
};

const function_record airy_ai_fn{
    .names = "airyai airy_ai ai",
    .help = "Airy's Ai",
    .real = real_airy<0>,
    .complex = complex_airy<0>,
    .derivative = [](expr e) { return airy_ai_prime_fn(e->argument()); },
    .equation = airy_equation,
    .at_infinity = airy_at_infinity,
    .far_threshold = airy_threshold,
    .majorant = at_most<1>,
};

const function_record airy_bi_prime_fn{
    .names = "airybi_prime",
    .real = real_airy<3>,
    .complex = complex_airy<3>,
    .derivative = [](expr e) { return e->argument() * airy_bi_fn(e->argument()); },
    .equation = airy_prime_equation,
};

const function_record airy_bi_fn{
    .names = "airybi airy_bi bi",
    .help = "Airy's Bi",
    .real = real_airy<2>,
    .complex = complex_airy<2>,
    .derivative = [](expr e) { return airy_bi_prime_fn(e->argument()); },
    .equation = airy_equation,
    .at_infinity = airy_at_infinity,
    .far_threshold = airy_threshold,
};

}  // namespace

function_family airy_family() { return {"Airy", {&airy_ai_fn, &airy_bi_fn, &airy_ai_prime_fn, &airy_bi_prime_fn}}; }

}  // namespace antiquad::detail
