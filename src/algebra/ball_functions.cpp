#include "algebra/ball_functions.hpp"

#include "functions/special_functions.hpp"

namespace antiquad::detail {
namespace {

/// Below this many accurate bits, an input is a region to be bounded rather than a point.
constexpr long wide_bits = 16;

/// [lower, upper], without the spill below zero that rounding the radius up would cause.
ball between(const magnitude& lower, const magnitude& upper) {
    ball result = hull(ball(lower), ball(upper));
    arb_nonnegative_part(result.get(), result.get());
    return result;
}

/// Arb bounds a wide exponential to 30 bits of its exponent, which is too coarse once that is in the millions.
ball real_exp(const ball& u) {
    const double size = u.upper().log2();
    if (size < 16 || size > 1e4 || u.radius() < magnitude(0.25) || u.accurate_bits() < 12) return exp(u);
    const ball_precision scope(ball_bits + static_cast<long>(size));
    return between(exp(u.midpoint() - ball(u.radius())).lower(), exp(u.midpoint() + ball(u.radius())).upper());
}

void complex_exp(complex_ball& result, const complex_ball& u) {
    if (u.upper().log2() < 16) return acb_exp(result.get(), u.get(), ball_bits);
    arb_sin_cos(acb_imagref(result.get()), acb_realref(result.get()), acb_imagref(u.get()), ball_bits);
    acb_mul_arb(result.get(), result.get(), real_exp(u.real()).get(), ball_bits);
}

void real_power(ball& result, const node& function, const ball& exponent, const ball& u) {
    if (!(u > 0)) {
        const bool rises_from_zero = u >= 0 && exponent > 0;
        result = rises_from_zero ? between({}, pow(ball(u.upper()), exponent).upper()) : ball::indeterminate();
    } else if (u.accurate_bits() < wide_bits) {
        result = hull(pow(ball(u.lower()), exponent), pow(ball(u.upper()), exponent));
    } else if (function.order()->is_number()) {
        arb_pow_fmpq(result.get(), u.get(), function.order()->value.get(), ball_bits);
    } else {
        arb_pow(result.get(), u.get(), exponent.get(), ball_bits);
    }
}

/// On a flat rectangle Arb's power is a disc. The form f(m) + f'(m) h + O(h^2) stays flat, which a phase needs.
void complex_power(complex_ball& result, const complex_ball& exponent, const complex_ball& u) {
    const bool is_centred = u.real() > 0 && u.accurate_bits() < wide_bits && exponent.imaginary() == 0 &&
                            u.radius() * (exponent.upper() + magnitude(2)).scaled(2) < u.lower();
    if (!is_centred) return acb_pow(result.get(), u.get(), exponent.get(), ball_bits);
    // u^b = m^b (1 + z)^b. With |z| (|b| + 2) < 1/2, the remainder of 1 + b z is at most |b (b - 1)| |z|^2.
    const complex_ball middle = u.midpoint();
    const complex_ball z = (u - middle) / middle;
    acb_pow(result.get(), middle.get(), exponent.get(), ball_bits);
    result =
        result * (exponent * z + ball(1)).widened((exponent * (exponent - ball(1))).upper() * z.upper() * z.upper());
}

bool is_small_region(const complex_ball& u) { return u.radius() < magnitude(0.125) && !u.radius().is_zero(); }

}  // namespace

/// Near a crest, f(m) + f'(m) h + O(h^2) is far tighter than Arb's rectangle: 1 - cos z can be told from 0.
void sine_and_cosine(complex_ball& sine, complex_ball& cosine, const complex_ball& u, bool is_hyperbolic) {
    const auto both = is_hyperbolic ? acb_sinh_cosh : acb_sin_cos;
    if (!is_small_region(u)) return both(sine.get(), cosine.get(), u.get(), ball_bits);
    both(sine.get(), cosine.get(), u.midpoint().get(), ball_bits);
    const complex_ball step{ball::around_zero(u.real().radius()), ball::around_zero(u.imaginary().radius())};
    const magnitude curvature = (sine.upper() + cosine.upper()) * step.upper() * step.upper();
    const complex_ball sine_at_middle = sine;
    sine = (sine + cosine * step).widened(curvature);
    cosine = (cosine + sine_at_middle * step).widened(curvature);
}

void apply_function(const node& function, ball& result, const ball& order, const ball& u) {
    arb_ptr r = result.get();
    arb_srcptr x = u.get();
    if (!u.is_finite() || !order.is_finite()) return arb_indeterminate(r);
    switch (function.kind) {
        case op::exp: result = real_exp(u); return;
        case op::log: return arb_log(r, x, ball_bits);
        case op::sin: return arb_sin(r, x, ball_bits);
        case op::cos: return arb_cos(r, x, ball_bits);
        case op::sinh: return arb_sinh(r, x, ball_bits);
        case op::cosh: return arb_cosh(r, x, ball_bits);
        case op::asin: return arb_asin(r, x, ball_bits);
        case op::atan: return arb_atan(r, x, ball_bits);
        case op::asinh: return arb_asinh(r, x, ball_bits);
        case op::acosh: return arb_acosh(r, x, ball_bits);
        case op::power: return real_power(result, function, order, u);
        case op::abs: result = u.contains_zero() ? between({}, u.upper()) : abs(u); return;
        case op::sign: return arb_sgn(r, x);
        case op::floor: return arb_floor(r, x, ball_bits);
        case op::sinc: return arb_sinc(r, x, ball_bits);
        case op::defined: return arb_zero(r);
        default: result = special_function(function.kind, order, u);
    }
}

void apply_function(const node& function, complex_ball& result, const complex_ball& order, const complex_ball& u) {
    acb_ptr r = result.get();
    acb_srcptr z = u.get();
    complex_ball unused;
    if (!u.is_finite() || !order.is_finite()) return acb_indeterminate(r);
    switch (function.kind) {
        case op::exp: return complex_exp(result, u);
        case op::log: return acb_log(r, z, ball_bits);
        case op::sin:
        case op::sinh: return sine_and_cosine(result, unused, u, function.kind == op::sinh);
        case op::cos:
        case op::cosh: return sine_and_cosine(unused, result, u, function.kind == op::cosh);
        case op::asin: return acb_asin(r, z, ball_bits);
        case op::atan: return acb_atan(r, z, ball_bits);
        case op::asinh: return acb_asinh(r, z, ball_bits);
        case op::acosh: return acb_acosh(r, z, ball_bits);
        case op::power: return complex_power(result, order, u);
        case op::sinc: return acb_sinc(r, z, ball_bits);
        case op::defined:
        case op::abs:
        case op::sign:
        case op::floor: return acb_indeterminate(r);
        default: result = special_function(function.kind, order, u);
    }
}

void integer_power(ball& result, const ball& u, const rational& n) {
    if (n.bits() > 4 * ball_bits) return arb_indeterminate(result.get());
    if (u.accurate_bits() >= wide_bits || !u.is_finite()) {
        return arb_pow_fmpz(result.get(), u.get(), n.numerator(), ball_bits);
    }
    // x^n is monotone on each side of 0.
    const auto at = [&](const ball& x) {
        ball value;
        arb_pow_fmpz(value.get(), x.get(), n.numerator(), ball_bits);
        return value;
    };
    if (u.contains_zero() && n.sign() < 0) return arb_indeterminate(result.get());
    if (u.contains_zero() && n.is_even()) {
        result = between({}, at(ball(u.upper())).upper());
    } else {
        result = hull(at(u.midpoint() - ball(u.radius())), at(u.midpoint() + ball(u.radius())));
    }
}

void integer_power(complex_ball& result, const complex_ball& u, const rational& n) {
    if (n.bits() > 4 * ball_bits) return acb_indeterminate(result.get());
    if (n.bits() <= 3 || u.accurate_bits() >= wide_bits || !u.is_finite()) {
        if (n.sign() > 0) return acb_pow_fmpz(result.get(), u.get(), n.numerator(), ball_bits);
        acb_inv(result.get(), u.get(), ball_bits);  // first, as a power of a wide rectangle may hold 0
        return acb_pow_fmpz(result.get(), result.get(), (-n).numerator(), ball_bits);
    }
    // Each product of rectangles overestimates by up to sqrt(2). In polar form only the last step does.
    if (u.contains_zero()) {
        if (n.sign() < 0) return acb_indeterminate(result.get());
        result = complex_ball().widened(pow(ball(u.upper()), ball(n)).upper());
        return;
    }
    const bool flipped = u.real().midpoint() < 0;
    const complex_ball base = flipped ? complex_ball() - u : u;
    acb_log(result.get(), base.get(), ball_bits);
    acb_mul_fmpz(result.get(), result.get(), n.numerator(), ball_bits);
    acb_exp(result.get(), result.get(), ball_bits);
    if (flipped && !n.is_even()) acb_neg(result.get(), result.get());
}

}  // namespace antiquad::detail
