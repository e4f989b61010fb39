#include "bounds/growth.hpp"

#include <algorithm>

#include "algebra/program.hpp"

namespace antiquad::detail {
namespace {

magnitude product_below(const magnitude& a, const magnitude& b) {
    magnitude product;
    mag_mul_lower(product.get(), a.get(), b.get());
    return product;
}

/// Fractions on each side of a constant.
std::pair<rational, rational> bracket(expr constant) {
    if (constant->is_number()) return {constant->value, constant->value};
    const ball value = accurate_constant(constant, 48);
    if (std::abs(value.upper().log2()) > 1000) return {-1, 1};  // the caller sees that 0 is within
    const rational radius = ball(std::max(value.radius(), value.upper().scaled(-60))).exact_midpoint();
    return {value.exact_midpoint() - radius, value.exact_midpoint() + radius};
}

}  // namespace

ball growth::range() const {
    if (sign == 0) return ball::around_zero(high);
    ball size = hull(ball(low_power >= 0 ? low : magnitude()), ball(high));
    arb_nonnegative_part(size.get(), size.get());
    return sign * size;
}

growth operator*(const growth& a, const growth& b) {
    if (a.is_zero() || b.is_zero()) return {};
    expr exponent = a.exponent && b.exponent ? a.exponent + b.exponent : a.exponent ? a.exponent : b.exponent;
    if (exponent && exponent->is_zero()) exponent = {};
    return {a.sign * b.sign, product_below(a.low, b.low), a.low_power + b.low_power,
            a.high * b.high, a.high_power + b.high_power, exponent};
}

growth operator+(const growth& a, const growth& b) {
    if (a.is_zero() || b.is_zero()) return a.is_zero() ? b : a;
    growth sum{0, {}, 0, a.high + b.high, std::max(a.high_power, b.high_power), a.exponent};
    if (a.sign != 0 && a.sign == b.sign) {
        const bool a_leads = b.low.is_zero() || (!a.low.is_zero() && a.low_power >= b.low_power);
        const growth& leader = a_leads ? a : b;
        sum.sign = a.sign;
        sum.low = leader.low;
        sum.low_power = leader.low_power;
        if (a.low_power == b.low_power) mag_add_lower(sum.low.get(), a.low.get(), b.low.get());
        return sum;
    }
    for (const auto& [large, small] : {std::pair{&a, &b}, std::pair{&b, &a}}) {
        if (!large->never_vanishes() || large->low_power < small->high_power || large->low < small->high) continue;
        sum.sign = large->sign;
        mag_sub_lower(sum.low.get(), large->low.get(), small->high.get());
        sum.low_power = large->low_power;
        if (small->sign != 0) sum.high = large->high, sum.high_power = large->high_power;
    }
    return sum;
}

growth power_of_size(const growth& base, expr p) {
    const auto [least, most] = bracket(p);
    if (least.sign() != most.sign()) return {1, {}, 0, magnitude::infinity(), 0};
    const bool rises = least.sign() > 0;
    const ball exponent = accurate_constant(p, 48);
    const auto raised = [&](const magnitude& size) -> std::optional<ball> {
        if (size.is_zero() || !size.is_finite()) return std::nullopt;
        return pow(ball(size), exponent);
    };
    const std::optional<ball> low = raised(rises ? base.low : base.high);
    const std::optional<ball> high = raised(rises ? base.high : base.low);
    const rational& low_power = rises ? base.low_power : base.high_power;
    const rational& high_power = rises ? base.high_power : base.low_power;
    if (rises && base.is_zero()) return {};
    return {1,
            low ? low->lower() : magnitude(),
            std::min(low_power * least, low_power * most),
            high ? high->upper() : magnitude::infinity(),
            std::max(high_power * least, high_power * most),
            base.exponent ? p * base.exponent : expr()};
}

rational fraction_below(const magnitude& x) {
    const double clamped = std::min(mag_get_d(x.get()), 0x1p40) * (1 - 0x1p-20);
    return {static_cast<long>(clamped * 1024), 1024};
}

}  // namespace antiquad::detail
