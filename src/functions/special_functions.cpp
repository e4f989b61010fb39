#include "functions/special_functions.hpp"

#include <algorithm>
#include <optional>

#include "functions/bessel.hpp"

namespace antiquad::detail {
namespace {

long small_integer(const complex_ball& order) { return std::lround(order.real().to_double()); }

complex_ball zeta_regular(long k, const complex_ball& u) {
    complex_ball result;
    if (u.upper().log2() > 16 && !(u.real() > 2)) return ball::indeterminate();  // Arb would take for ever
    if (k == 0 && (u - ball(1)).lower() > magnitude(0.25)) {
        acb_zeta(result.get(), u.get(), ball_bits);
        return result - ball(1) / (u - ball(1));
    }
    acb_ptr series = _acb_vec_init(k + 1);
    _acb_poly_zeta_cpx_series(series, u.get(), complex_ball(1).get(), 1, k + 1, ball_bits);
    ball factorial;
    arb_fac_ui(factorial.get(), k, ball_bits);
    acb_mul_arb(result.get(), series + k, factorial.get(), ball_bits);
    _acb_vec_clear(series, k + 1);
    return result;
}

/// Its series is sum ((1/2)_k / k!)^2 (psi(k + 1) - psi(k + 1/2)) u^k, with coefficients that fall from log 4.
complex_ball ellipk_regular(const complex_ball& u) {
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

/// 1 + (2/3)^u + (2/4)^u + ..., whose tail is at most (2/3)^x (1 + 3 / (x - 1)) for x = Re u.
complex_ball zeta_scaled(const complex_ball& u) {
    const ball x(u.real().lower());
    if (!(u.real() > 2)) return ball::indeterminate();
    if (u.accurate_bits() < 16 || x > 2 * ball_bits) {
        return complex_ball(1).widened((pow(ball(2) / 3, x) * (1 + 3 / (x - 1))).upper());
    }
    complex_ball tail;
    complex_ball scale;
    acb_hurwitz_zeta(tail.get(), u.get(), complex_ball(2).get(), ball_bits + static_cast<long>(x.to_double()));
    acb_pow(scale.get(), complex_ball(2).get(), u.get(), ball_bits);
    return tail * scale;
}

/// Binet's integrals give 1 - int w(t) / (u^2 + t^2) dt, with w > 0 of mass 1/30 for log Gamma and 1/10 for psi.
/// In the right half-plane |u^2 + t^2| = |u + it| |u - it| >= |u| Re u.
complex_ball stirling_scaled(op function, const complex_ball& u) {
    if (!(u.real() > 0)) return ball::indeterminate();
    const bool is_lgamma = function == op::lgamma_scaled;
    const magnitude deviation =
        magnitude(1) / (ball(u.lower()) * ball(u.real().lower()) * (is_lgamma ? 30 : 10)).lower();
    if (u.accurate_bits() < 24 || deviation.log2() < -ball_bits) return complex_ball(1).widened(deviation);

    // The terms cancel, so they are taken at the midpoint. Cauchy's estimate on the disc of radius Re u / 2, in which
    // the deviation is at most four times as large, bounds the slope.
    const ball_precision guard(ball_bits + 16 + static_cast<long>(std::max(2.5 * u.upper().log2(), 0.0)));
    const complex_ball z = u.midpoint();
    const complex_ball half = ball(1).scaled(-1);
    complex_ball log_z;
    complex_ball value;
    acb_log(log_z.get(), z.get(), ball_bits);
    (is_lgamma ? acb_lgamma : acb_digamma)(value.get(), z.get(), ball_bits);
    const complex_ball remainder =
        is_lgamma ? value - (z - half) * log_z + z - log(2 * pi<ball>()).scaled(-1) : (log_z - value) * z - half;
    return (remainder * z * ball(12)).widened(deviation.scaled(3) * u.radius() / u.real().lower());
}

complex_ball by_arb(op function, const complex_ball& order, const complex_ball& u) {
    complex_ball result;
    acb_ptr r = result.get();
    acb_srcptr z = u.get();
    switch (function) {
        case op::erf: acb_hypgeom_erf(r, z, ball_bits); break;
        case op::erfc: acb_hypgeom_erfc(r, z, ball_bits); break;
        case op::gamma: acb_gamma(r, z, ball_bits); break;
        case op::lgamma: acb_lgamma(r, z, ball_bits); break;
        case op::polygamma: acb_polygamma(r, order.get(), z, ball_bits); break;
        case op::airy: acb_hypgeom_airy(r, nullptr, nullptr, nullptr, z, ball_bits); break;
        case op::airy_prime: acb_hypgeom_airy(nullptr, r, nullptr, nullptr, z, ball_bits); break;
        case op::lambertw: acb_lambertw(r, z, rational().numerator(), 0, ball_bits); break;
        case op::ellipk: acb_elliptic_k(r, z, ball_bits); break;
        case op::ellipe: acb_elliptic_e(r, z, ball_bits); break;
        case op::bessel_y:
        case op::bessel_k: return bessel_second_kind(function, order, u);
        case op::zeta_regular: return zeta_regular(small_integer(order), u);
        case op::bessel_j_regular: return bessel_regular(-1, order, u);
        case op::bessel_i_regular: return bessel_regular(1, order, u);
        case op::bessel_j_by_order: return bessel_by_order(-1, small_integer(order), u);
        case op::bessel_i_by_order: return bessel_by_order(1, small_integer(order), u);
        case op::ellipk_regular: return ellipk_regular(u);
        case op::bessel_k_scaled: return bessel_amplitude(order, u);
        case op::bessel_i_scaled: return bessel_i_scaled(order, u);
        case op::erfc_scaled: return kummer_scaled(ball(1).scaled(-1), ball(1).scaled(-1), u * u);
        case op::lgamma_scaled:
        case op::digamma_scaled: return stirling_scaled(function, u);
        case op::zeta_scaled: return zeta_scaled(u);
        default: return hankel(function, order, u);
    }
    return result;
}

magnitude bessel_k_at(const ball& order, const magnitude& x) { return by_arb(op::bessel_k, order, ball(x)).upper(); }

/// A bound on |F'| over u, for a real order, where one is known.
std::optional<magnitude> slope_bound(op function, const ball& order, const complex_ball& u) {
    const ball_precision low(64);
    const ball x = u.real();
    switch (function) {
        case op::bessel_j_regular:
        case op::bessel_i_regular: {  // Poisson: |J_v(z)| <= |z/2|^v e^|Im z| / Gamma(v + 1) for v >= -1/2
            if (!(order >= -1)) return std::nullopt;
            const magnitude growth = (function == op::bessel_j_regular ? u.imaginary() : x).upper();
            const magnitude near = u.upper().scaled(-1) * (exp(ball(growth)) * (order + 2).mapped(arb_rgamma)).upper();
            if (x.lower() < magnitude(1)) return near;
            // The slope is J_(v+1) / (z/2)^v, and Schlaefli's integral gives |J_(v+1)| <= e^|Im z| + 1 / (pi |Re z|).
            const ball scale = pow(ball(u.lower()).scaled(-1), -order) + pow(ball(u.upper()).scaled(-1), -order);
            return std::min(near, ((exp(ball(growth)) + 1) * scale).upper());
        }
        case op::bessel_k: {  // K_v' = -(K_(v-1) + K_(v+1)) / 2, |K_v(z)| <= K_v(Re z), and K_v grows with |v|
            if (!(x > 0)) return std::nullopt;
            // Half-integer orders are elementary, and so quick.
            const ball raised = (ball(order.upper()) + 1).scaled(1).mapped(arb_ceil);
            const ball odd = raised.scaled(-1).mapped(arb_floor).scaled(1) + 1;
            return bessel_k_at(odd.scaled(-1), x.lower());
        }
        case op::lgamma: {  // |psi(z) - psi(m)| <= |z - m| psi'(Re z), and psi'(x) <= 1/x + 1/x^2
            if (!(x > 0)) return std::nullopt;
            const magnitude inverse = magnitude(1) / x.lower();
            return by_arb(op::polygamma, {}, u.midpoint()).upper() + u.radius() * (inverse + inverse * inverse);
        }
        default: return std::nullopt;
    }
}

}  // namespace

complex_ball special_function(op function, const complex_ball& order, const complex_ball& u) {
    const bool is_wide = u.accurate_bits() < 24;
    if (function == op::gamma && is_wide) {
        complex_ball result = special_function(op::lgamma, order, u);
        acb_exp(result.get(), result.get(), ball_bits);
        return result;
    }
    if (acb_is_exact(u.get()) == 0 && acb_is_real(order.get()) != 0 && (is_wide || function != op::lgamma)) {
        if (const std::optional<magnitude> slope = slope_bound(function, order.real(), u)) {
            return by_arb(function, order, u.midpoint()).widened(*slope * u.radius());
        }
    }
    return by_arb(function, order, u);
}

ball special_function(op function, const ball& order, const ball& u) {
    ball result;
    switch (function) {
        case op::erf: return u.mapped(arb_hypgeom_erf);
        case op::erfc: return u.mapped(arb_hypgeom_erfc);
        case op::gamma: return u.mapped(arb_gamma);
        case op::lgamma: return u > 0 ? u.mapped(arb_lgamma) : log(abs(u.mapped(arb_gamma)));
        case op::airy: return arb_hypgeom_airy(result.get(), nullptr, nullptr, nullptr, u.get(), ball_bits), result;
        case op::lambertw: return arb_lambertw(result.get(), u.get(), 0, ball_bits), result;
        case op::ellipk:
        case op::ellipe:
            if (!(u < 1)) return ball::indeterminate();
            break;
        case op::bessel_y:
        case op::bessel_k:
        case op::hankel_p:
        case op::hankel_q:
        case op::bessel_k_scaled:
        case op::bessel_i_scaled:
        case op::erfc_scaled:
            if (!(u > 0)) return ball::indeterminate();
            break;
        default: break;
    }
    return special_function(function, complex_ball(order), complex_ball(u)).real();
}

}  // namespace antiquad::detail
