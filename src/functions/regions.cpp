#include "functions/regions.hpp"

#include <algorithm>

#include "balls/intervals.hpp"

namespace antiquad::detail {
namespace {

/// Enough for a bound that involves exp(u^2).
long slope_precision(const complex_ball& u) {
    return std::min(ball_bits, 40 + 2 * static_cast<long>(std::clamp(u.upper().log2(), 0.0, 1e6)));
}

}  // namespace

complex_ball with_guard_bits(const complex_function& f, const complex_ball& z, long expected_loss) {
    constexpr long tolerated_loss = 6;
    const long wanted = ball_bits;
    const long most_guard_bits = 4 * wanted + 6000;  // a polynomial of the highest degree cancels less
    complex_ball best = ball::indeterminate();
    for (long guard = expected_loss + 12;;) {
        const ball_precision scope(wanted + guard);
        complex_ball value = f(z);
        const bool has_stalled = best.is_finite() ? !(value.radius().scaled(8) < best.radius())
                                                  : !value.is_finite() && guard > expected_loss + 12;
        if (has_stalled) return tighter(best, value);
        if (value.accurate_bits() >= wanted - tolerated_loss || guard > most_guard_bits) return value;
        guard += value.accurate_bits() > 0 ? wanted - value.accurate_bits() + 16 : guard + wanted;
        best = value;
    }
}

complex_ball by_slope(const complex_function& f, const complex_function& slope, const complex_ball& u,
                      long expected_loss) {
    if (u.is_exact()) return with_guard_bits(f, u, expected_loss);
    const complex_ball middle = u.midpoint();
    complex_ball change;
    {
        const ball_precision low(slope_precision(u));
        change = slope(u) * (u - middle);
    }
    return change.is_finite() ? with_guard_bits(f, middle, expected_loss) + change : ball::indeterminate();
}

/// Along a ray from the midpoint, |f| <= A e^(r t) and |f'| <= r A e^(r t), if r^2 = |p| r + |q| and they hold at t =
/// 0.
complex_ball by_equation(const complex_function& f, const complex_function& slope, const complex_ball& p,
                         const complex_ball& q, const complex_ball& u) {
    constexpr long tolerated_loss = 12;
    constexpr double gentle_exponent = 2;           // where r t is below it, the bound is nearly sharp
    constexpr double farthest_series_region = 256;  // beyond it, a series on a rectangle is slow and of no use
    if (u.is_exact()) return with_guard_bits(f, u);
    const ball rate = [&] {
        const ball_precision low(slope_precision(u));
        const ball half(p.upper().scaled(-1));
        return ball((half + sqrt(half * half + ball(q.upper()))).upper() + (magnitude(1) / u.upper()).scaled(-8));
    }();
    const ball exponent = rate * ball(u.radius());
    const bool is_point = u.accurate_bits() >= wide_bits;
    const bool is_moderate = u.upper() < magnitude(farthest_series_region);
    complex_ball direct =
        is_point || (is_moderate && !(exponent < ball::from_double(gentle_exponent))) ? f(u) : ball::indeterminate();
    if (!exponent.is_finite() ||
        (is_point && direct.accurate_bits() >= std::min(u.accurate_bits(), ball_bits) - tolerated_loss)) {
        return direct;
    }
    const complex_ball middle = u.midpoint();
    const complex_ball value = with_guard_bits(f, middle);
    const complex_ball first = [&] {
        const ball_precision low(slope_precision(u));
        return with_guard_bits(slope, middle);
    }();
    const magnitude size = std::max(value.upper(), first.upper() / rate.lower());
    const magnitude curvature = size * (exponent * exponent * exp(exponent)).upper().scaled(-1);
    const complex_ball linear = value + first * (u - middle);
    const complex_ball bound = exponent < 1 ? linear.widened(curvature) : value.widened(size * exp(exponent).upper());
    return tighter(direct, bound);
}

complex_ball fixed_point(complex_ball start, const complex_function& step) {
    for (long k = 0; k < ball_bits; ++k) {
        const magnitude before = start.radius();
        start = tighter(start, step(start));
        if (!(start.radius() * magnitude(1.25) < before)) break;
    }
    return start;
}

/// It is the mean of e^(t z) over 0 < t < 1.
complex_ball relative_exp(const complex_ball& z) {
    const complex_ball half = z / ball(2);
    const complex_ball value =
        z.lower() > magnitude(1) ? z.mapped(acb_expm1) / z : exp(half) * (half * complex_ball(0, 1)).mapped(acb_sinc);
    const complex_ball bounded = tighter(value, complex_ball().widened(std::max(exp(z.real()).upper(), magnitude(1))));
    return z.is_real() ? bounded.real() : bounded;
}

complex_ball tighter(const complex_ball& a, const complex_ball& b) {
    if (!a.is_finite() || !b.is_finite()) return a.is_finite() ? a : b;
    const auto narrower = [](const ball& x, const ball& y) { return x.radius() < y.radius() ? x : y; };
    return {narrower(a.real(), b.real()), narrower(a.imaginary(), b.imaginary())};
}

bool crosses_negative_axis(const complex_ball& u) {
    return u.contains_zero() || (!(u.real() > 0) && u.imaginary().contains_zero() && !u.is_real());
}

complex_ball sharp_parameter(complex_arguments a, std::size_t k) {
    const expr written = a.source.parameter(k);
    if (!written->is_number() || a[k].is_exact() || arb_contains_fmpq(a[k].real().get(), written->value.get()) == 0) {
        return a[k];
    }
    const ball_precision spare(4 * ball_bits + 256);
    return ball(written->value);
}

}  // namespace antiquad::detail
