#include "balls/intervals.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

ball end_of(const ball& x, void (*bound)(arf_ptr, arb_srcptr, long)) {
    if (!x.is_finite()) return ball::indeterminate();
    ball end;
    bound(arb_midref(end.get()), x.get(), ball_bits);
    return end;
}

bool is_region(const ball& x) { return x.accurate_bits() < wide_bits && x.is_finite(); }
bool is_small_region(const complex_ball& u) { return u.radius() < magnitude(0.125) && !u.radius().is_zero(); }

}  // namespace

ball lower_end(const ball& x) { return end_of(x, arb_get_lbound_arf); }
ball upper_end(const ball& x) { return end_of(x, arb_get_ubound_arf); }

ball span(const ball& a, const ball& b) {
    constexpr double most_spread_bits = 1e5;
    if (a <= 0 && b <= 0 && !(a >= 0 && b >= 0)) return -span(-a, -b);
    ball whole = hull(a, b);
    if (!(a >= 0 && b >= 0) || !is_region(whole)) return whole;
    // With the midpoint at the lower end plus the radius, the rounding of the radius goes upwards only.
    const magnitude least = std::min(a.lower(), b.lower());
    const magnitude half = std::max(a.upper(), b.upper()).scaled(-1);
    const magnitude half_width = (ball(half) - ball(least).scaled(-1)).upper();
    const double spread = (half_width / least).log2();
    if (!(spread < most_spread_bits)) return ball(half).widened(half);
    const ball_precision exact(static_cast<long>(std::abs(spread)) + 2L * 64);
    return (ball(least) + ball(half_width)).widened(half_width);
}

ball tight_sum(const ball& a, const ball& b) {
    if (!is_region(a) && !is_region(b)) return a + b;
    return span(lower_end(a) + lower_end(b), upper_end(a) + upper_end(b));
}

ball tight_product(const ball& a, const ball& b) {
    if (!is_region(a) && !is_region(b)) return a * b;
    const auto times = [&](const ball& end) { return span(end * lower_end(b), end * upper_end(b)); };
    return span(times(lower_end(a)), times(upper_end(a)));
}

complex_ball tight_sum(const complex_ball& a, const complex_ball& b) {
    return {tight_sum(a.real(), b.real()), a.imaginary() + b.imaginary()};
}

complex_ball tight_product(const complex_ball& a, const complex_ball& b) {
    if (a.is_real() && b.is_real()) return tight_product(a.real(), b.real());
    return {tight_sum(tight_product(a.real(), b.real()), -tight_product(a.imaginary(), b.imaginary())),
            tight_product(a.real(), b.imaginary()) + tight_product(a.imaginary(), b.real())};
}

/// Arb bounds a wide exponential to 30 bits of its exponent, which is too coarse once that is in the millions.
ball tight_exp(const ball& u) {
    const double size = u.upper().log2();
    if (size < 16 || size > 1e4 || u.radius() < magnitude(0.25) || u.accurate_bits() < 12) return exp(u);
    const ball_precision scope(ball_bits + static_cast<long>(size));
    return between(exp(u.midpoint() - ball(u.radius())).lower(), exp(u.midpoint() + ball(u.radius())).upper());
}

complex_ball tight_exp(const complex_ball& u) {
    if (u.upper().log2() < 16) return exp(u);
    complex_ball result;
    arb_sin_cos(acb_imagref(result.get()), acb_realref(result.get()), acb_imagref(u.get()), ball_bits);
    acb_mul_arb(result.get(), result.get(), tight_exp(u.real()).get(), ball_bits);
    return result;
}

ball tight_power(const ball& u, const ball& b) {
    if (!(u > 0)) return u >= 0 && b > 0 ? between({}, pow(ball(u.upper()), b).upper()) : ball::indeterminate();
    return is_region(u) ? monotone_image([&](const ball& end) { return pow(end, b); }, u) : pow(u, b);
}

/// On a flat rectangle Arb's power is a disc. The form f(m) + f'(m) h + O(h^2) stays flat, which a phase needs.
complex_ball tight_power(const complex_ball& u, const complex_ball& b) {
    const bool is_centred = u.real() > 0 && u.accurate_bits() < wide_bits && b.is_real() &&
                            u.radius() * (b.upper() + magnitude(2)).scaled(2) < u.lower();
    if (!is_centred) return pow(u, b);
    // u^b = m^b (1 + z)^b. With |z| (|b| + 2) < 1/2, the remainder of 1 + b z is at most |b (b - 1)| |z|^2.
    const complex_ball middle = u.midpoint();
    const complex_ball z = (u - middle) / middle;
    return pow(middle, b) * (b * z + ball(1)).widened((b * (b - ball(1))).upper() * z.upper() * z.upper());
}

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
        result = monotone_image(at, u);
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
    const complex_ball base = flipped ? -u : u;
    acb_log(result.get(), base.get(), ball_bits);
    acb_mul_fmpz(result.get(), result.get(), n.numerator(), ball_bits);
    acb_exp(result.get(), result.get(), ball_bits);
    if (flipped && !n.is_even()) acb_neg(result.get(), result.get());
}

/// F(m + h) = sum_(k < n) F_k(m) h^k + h^n times an average of F_n over the segment, which lies in its rectangle.
complex_ball by_taylor_series(const std::function<void(acb_ptr, const complex_ball&, long)>& series,
                              const complex_ball& u, long derivative) {
    const long terms = u.accurate_bits() < wide_bits && !u.is_exact() ? 6 : 0;
    const long length = derivative + terms + 1;
    acb_ptr coefficients = _acb_vec_init(length);
    const auto coefficient = [&](long k) {  // of the derivative
        complex_ball result;
        ball rising;
        arb_rising_ui(rising.get(), ball(k + 1).get(), derivative, ball_bits);
        acb_mul_arb(result.get(), coefficients + derivative + k, rising.get(), ball_bits);
        return result;
    };
    series(coefficients, u, length);
    complex_ball sum = coefficient(terms);
    if (terms > 0) series(coefficients, u.midpoint(), length - 1);
    const complex_ball step = u - u.midpoint();
    for (long k = terms; k-- > 0;) sum = sum * step + coefficient(k);
    _acb_vec_clear(coefficients, length);
    return sum;
}

}  // namespace antiquad::detail
