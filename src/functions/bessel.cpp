#include "functions/bessel.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

/// The bits that cancel in a power series of this argument, if Arb would use the series.
long series_guard_bits(const complex_ball& u, long bits_per_unit) {
    const double size = std::exp2(std::min(u.upper().log2(), 30.0));
    return size > 2 * static_cast<double>(ball_bits) ? 0 : bits_per_unit * static_cast<long>(size) + 8;
}

}  // namespace

/// 0F1(v + 1; sign u^2 / 4) / Gamma(v + 1)
complex_ball bessel_regular(int sign, const complex_ball& order, const complex_ball& u) {
    const ball_precision guard(ball_bits + (sign < 0 ? series_guard_bits(u, 2) : 0));
    complex_ball result;
    acb_hypgeom_0f1(result.get(), (order + ball(1)).get(), (u * u * ball(sign).scaled(-2)).get(), 1, ball_bits);
    return result;
}

/// The derivative of `bessel_regular` in the order, at a whole order n: the sum of w^k / k! r'(n + 1 + k), where
/// w = sign u^2 / 4 and r = 1 / Gamma. Here r'(-m) = (-1)^m m!, and r'(z) = -psi(z) / (z - 1)! for z >= 1.
complex_ball bessel_by_order(int sign, long n, const complex_ball& u) {
    if (u.upper().log2() > 16 || std::abs(n) > 10'000) return ball::indeterminate();
    const ball_precision guard(ball_bits + (sign < 0 ? series_guard_bits(u, 2) : 0) + 8);
    const complex_ball w = u * u * ball(sign).scaled(-2);
    complex_ball sum;
    complex_ball term(1);
    long k = 0;
    for (; n + k < 0; ++k) {
        const long m = -(n + k + 1);
        sum = sum + term * ((m % 2 == 0 ? 1 : -1) * ball(m + 1).mapped(arb_gamma));
        term = term * w / ball(k + 1);
    }
    term = term * ball(n + k + 1).mapped(arb_rgamma);
    ball psi = ball(n + k + 1).mapped(arb_digamma);
    for (magnitude largest;; ++k) {
        // Once the terms shrink fourfold a step, and |psi| + 1 at most doubles, the rest is below twice this one.
        const magnitude size = term.upper() * (psi.upper() + magnitude(1));
        const bool is_shrinking = w.upper().scaled(2) < ball((k + 1) * (n + k + 1)).lower();
        if (is_shrinking && size.scaled(ball_bits) <= largest) return sum.widened(size.scaled(1));
        largest = std::max(largest, size);
        acb_submul_arb(sum.get(), term.get(), psi.get(), ball_bits);
        acb_mul(term.get(), term.get(), w.get(), ball_bits);
        acb_div_si(term.get(), term.get(), (k + 1) * (n + k + 1), ball_bits);
        psi += ball(1) / (n + k + 1);
    }
}

/// Y or K. For a whole order and a moderate argument, derivatives in the order are many times quicker than Arb.
complex_ball bessel_second_kind(op function, const complex_ball& order, const complex_ball& u) {
    const bool is_k = function == op::bessel_k;
    const bool is_asymptotic = acb_hypgeom_u_use_asymp((is_k ? u + u : u).get(), ball_bits) != 0;
    const ball_precision guard(ball_bits + (is_asymptotic ? 0 : series_guard_bits(u, is_k ? 3 : 2)));
    complex_ball result;
    const long n = std::lround(order.real().to_double());
    if (is_asymptotic || acb_is_int(order.get()) == 0 || !(order.real() >= 0 && order.real() < 1000)) {
        if (is_k && is_asymptotic) {
            acb_hypgeom_bessel_k_asymp(result.get(), order.get(), u.get(), 0, ball_bits);
        } else {
            (is_k ? acb_hypgeom_bessel_k : acb_hypgeom_bessel_y)(result.get(), order.get(), u.get(), ball_bits);
        }
        return result;
    }
    const int sign = is_k ? 1 : -1;
    const ball parity = n % 2 == 0 ? 1 : -1;
    const complex_ball half = u / ball(2);
    complex_ball logarithm;
    complex_ball rising;
    acb_log(logarithm.get(), half.get(), ball_bits);
    acb_pow_si(rising.get(), half.get(), n, ball_bits);
    const complex_ball above = bessel_by_order(sign, n, u);
    const complex_ball below = n == 0 ? above : bessel_by_order(sign, -n, u) / rising;
    result = rising * (logarithm * bessel_regular(sign, order, u) * ball(2) + above) + (is_k ? below : below * parity);
    return result * (is_k ? -parity / 2 : 1 / pi<ball>());
}

/// z^a U(a, b, z), which tends to 1 as z grows. A term count of -1 lets Arb choose one, as its own functions do.
complex_ball kummer_scaled(const complex_ball& a, const complex_ball& b, const complex_ball& z) {
    complex_ball result;
    if (acb_hypgeom_u_use_asymp(z.get(), ball_bits) != 0 || z.accurate_bits() < 16) {
        acb_hypgeom_u_asymp(result.get(), a.get(), b.get(), z.get(), -1, ball_bits);
        return result;
    }
    // The series cancel, and would multiply the radius of z as they do. So z is taken as exact, and the slope of
    // z^a U, which is (a / z) (z^a U(a, b, z) - z^(a+1) U(a + 1, b + 1, z)), is bounded by asymptotic series.
    complex_ball here;
    complex_ball next;
    acb_hypgeom_u_asymp(here.get(), a.get(), b.get(), z.get(), -1, 30);
    acb_hypgeom_u_asymp(next.get(), (a + ball(1)).get(), (b + ball(1)).get(), z.get(), -1, 30);
    const ball_precision guard(ball_bits + series_guard_bits(z, 2));
    complex_ball scale;
    acb_pow(scale.get(), z.midpoint().get(), a.get(), ball_bits);
    acb_hypgeom_u(result.get(), a.get(), b.get(), z.midpoint().get(), ball_bits);
    return (result * scale).widened((a * (here - next) / z).upper() * z.radius());
}

/// U in the form that all Bessel functions of large argument share.
complex_ball bessel_amplitude(const complex_ball& order, const complex_ball& z) {
    const complex_ball a = order + ball(1).scaled(-1);
    return kummer_scaled(a, a + a, z + z);
}

/// In Re u > 0, on either side's branch, it is A(-u) + (a phase) e^(-2u) A(u), where A is K's amplitude.
complex_ball bessel_i_scaled(const complex_ball& order, const complex_ball& u) {
    complex_ball result;
    if (u.accurate_bits() < 16 || acb_hypgeom_u_use_asymp((u + u).get(), ball_bits) != 0) {
        const magnitude minor = exp(-2 * u.real()).upper() * bessel_amplitude(order, u).upper();
        if (acb_is_real(order.get()) == 0) return ball::indeterminate();
        return bessel_amplitude(order, complex_ball() - u).widened(minor.scaled(1));
    }
    complex_ball root;
    acb_hypgeom_bessel_i_scaled(result.get(), order.get(), u.get(), ball_bits);
    acb_sqrt(root.get(), (u * (2 * pi<ball>())).get(), ball_bits);
    return result * root;
}

complex_ball hankel(op function, const complex_ball& order, const complex_ball& u) {
    const complex_ball plus = bessel_amplitude(order, u * complex_ball(0, -1));
    if (acb_is_real(u.get()) != 0 && acb_is_real(order.get()) != 0) {
        return function == op::hankel_p ? plus.real() : plus.imaginary();
    }
    const complex_ball minus = bessel_amplitude(order, u * complex_ball(0, 1));
    return function == op::hankel_p ? (plus + minus) / ball(2) : (plus - minus) / complex_ball(0, 2);
}

}  // namespace antiquad::detail
