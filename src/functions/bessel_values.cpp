#include "functions/bessel_values.hpp"

#include <algorithm>
#include <utility>

#include "balls/intervals.hpp"
#include "functions/forms.hpp"
#include "functions/kummer.hpp"
#include "functions/regions.hpp"

namespace antiquad::detail {
namespace {

/// 0F1(v + 1; sign u^2 / 4) / Gamma(v + 1)
complex_ball regular_by_series(int sign, const complex_ball& order, const complex_ball& u) {
    const ball_precision guard(ball_bits + (sign < 0 ? series_guard_bits(u, 2) : 0));
    complex_ball result;
    const complex_ball w = u * u * ball(sign).scaled(-2);
    acb_hypgeom_0f1(result.get(), (order + ball(1)).get(), w.get(), 1, ball_bits);
    if (result.is_finite() || order.real() > 0 || !(order.upper() < magnitude(highest_degree))) return result;
    // Arb fails on an order that may be a negative whole number. R(v) = (v + 1) R(v + 1) + w R(v + 2) leads down to it.
    const long steps = std::lround(ball(order.upper()).to_double()) + 2;
    complex_ball above = regular_by_series(sign, order + ball(steps + 1), u);
    result = regular_by_series(sign, order + ball(steps), u);
    for (long k = steps; k > 0; --k) above = std::exchange(result, (order + ball(k)) * result + w * above);
    return result;
}

/// Y or K. For a whole order and a moderate argument, derivatives in the order are many times quicker than Arb.
complex_ball second_kind_by_series(int sign, const complex_ball& order, const complex_ball& u) {
    const bool is_k = sign > 0;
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
    const ball parity = n % 2 == 0 ? 1 : -1;
    const complex_ball half = u / ball(2);
    complex_ball logarithm;
    complex_ball rising;
    acb_log(logarithm.get(), half.get(), ball_bits);
    acb_pow_si(rising.get(), half.get(), n, ball_bits);
    const complex_ball above = bessel_by_order(sign, n, u);
    const complex_ball below = n == 0 ? above : bessel_by_order(sign, -n, u) / rising;
    result =
        rising * (logarithm * regular_by_series(sign, order, u) * ball(2) + above) + (is_k ? below : below * parity);
    return result * (is_k ? -parity / 2 : 1 / pi<ball>());
}

/// U in the form that all Bessel functions of large argument share.
complex_ball bessel_amplitude(const complex_ball& order, const complex_ball& z) {
    const complex_ball a = order + ball(1).scaled(-1);
    return kummer_scaled(a, a + a, z + z);
}

// Arb's series overestimate wildly on wide inputs. So where a bound on the slope is known, an input is taken at its
// midpoint, and the result widened.

/// Poisson's integral gives |J_v(z)| <= |z/2|^v e^|Im z| / Gamma(v + 1) for v >= -1/2.
magnitude slope_of_regular(int sign, const ball& order, const complex_ball& u) {
    const ball_precision low(64);
    const ball growth = exp(ball((sign < 0 ? u.imaginary() : u.real()).upper()));
    magnitude near = u.upper().scaled(-1) * (growth * (order + 2).mapped(arb_rgamma)).upper();
    if (u.real().lower() < magnitude(1)) return near;
    // The slope is J_(v+1) / (z/2)^v, and Schlaefli's integral gives |J_(v+1)| <= e^|Im z| + 1 / (pi |Re z|).
    const ball scale = pow(ball(u.lower()).scaled(-1), -order) + pow(ball(u.upper()).scaled(-1), -order);
    return std::min(near, ((growth + 1) * scale).upper());
}

/// K_v' = -(K_(v-1) + K_(v+1)) / 2, |K_v(z)| <= K_v(Re z), and K_v grows with |v|. A half-integer order is quick.
magnitude slope_of_k(const ball& order, const complex_ball& u) {
    const ball_precision low(64);
    const ball raised = (ball(order.upper()) + 1).scaled(1).mapped(arb_ceil);
    const ball odd = raised.scaled(-1).mapped(arb_floor).scaled(1) + 1;
    return second_kind_by_series(1, odd.scaled(-1), ball(u.real().lower())).upper();
}

}  // namespace

complex_ball bessel_regular(int sign, const complex_ball& order, const complex_ball& u) {
    if (u.is_exact()) return regular_by_series(sign, order, u);
    constexpr double widest_gentle_region = 1;  // in a wider one, the equation cannot keep the value from 0 either
    complex_ball rough = ball::indeterminate();
    if (order.is_real() && order.real() >= -1) {
        rough = regular_by_series(sign, order, u.midpoint());
        rough = rough.widened(slope_of_regular(sign, order.real(), u) * u.radius());
        const bool may_gain = rough.accurate_bits() < 2 && u.radius() < magnitude(widest_gentle_region);
        if (!may_gain || u.lower() < magnitude(2)) return rough;
    }
    const auto value = [&](const complex_ball& z) { return regular_by_series(sign, order, z); };
    const auto slope = [&](const complex_ball& z) {
        return regular_by_series(sign, order + ball(1), z) * z * ball(sign).scaled(-1);
    };
    return tighter(rough, by_equation(value, slope, (order + order + ball(1)) / u, ball(1), u));
}

complex_ball bessel_second_kind(int sign, const complex_ball& order, const complex_ball& u) {
    if (u.contains_zero()) return ball::indeterminate();
    if (u.is_exact() || crosses_negative_axis(u)) return second_kind_by_series(sign, order, u);
    if (sign < 0 || !order.is_real() || !(u.real() > 0)) {
        const auto value = [&](const complex_ball& z) { return second_kind_by_series(sign, order, z); };
        const auto slope = [&](const complex_ball& z) {
            return order * value(z) / z - second_kind_by_series(sign, order + ball(1), z);
        };
        const complex_ball inverse = complex_ball(1) / u;
        return by_equation(value, slope, inverse, order * inverse * order * inverse + ball(sign), u);
    }
    return second_kind_by_series(sign, order, u.midpoint()).widened(slope_of_k(order.real(), u) * u.radius());
}

/// The derivative of `bessel_regular` in the order, at a whole order n: the sum of w^k / k! r'(n + 1 + k), where
/// w = sign u^2 / 4 and r = 1 / Gamma. Here r'(-m) = (-1)^m m!, and r'(z) = -psi(z) / (z - 1)! for z >= 1.
complex_ball bessel_by_order(int sign, long n, const complex_ball& u) {
    // Further out, Hankel's expansions have long taken over, and the series would take seconds.
    const long reach = std::min(2 * ball_bits + 256 + n * n, 1L << 16);
    if (std::abs(n) > 10'000 || u.upper() > magnitude(static_cast<double>(reach))) return ball::indeterminate();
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

/// In Re u > 0, on either side's branch, it is A(-u) + (a phase) e^(-2u) A(u), where A is K's amplitude.
complex_ball bessel_i_scaled(const complex_ball& order, const complex_ball& u) {
    complex_ball result;
    if (u.accurate_bits() < wide_bits || acb_hypgeom_u_use_asymp((u + u).get(), ball_bits) != 0) {
        const magnitude minor = exp(-2 * u.real()).upper() * bessel_amplitude(order, u).upper();
        if (acb_is_real(order.get()) == 0) return ball::indeterminate();
        return bessel_amplitude(order, -u).widened(minor.scaled(1));
    }
    complex_ball root;
    acb_hypgeom_bessel_i_scaled(result.get(), order.get(), u.get(), ball_bits);
    acb_sqrt(root.get(), (u * (2 * pi<ball>())).get(), ball_bits);
    return result * root;
}

}  // namespace antiquad::detail
