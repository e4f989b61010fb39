// The zeros of Bessel's J.

#include <algorithm>
#include <string>

#include "algebra/invalid_input.hpp"
#include "functions/bessel_values.hpp"
#include "functions/families.hpp"

namespace antiquad::detail {
namespace {

constexpr long highest_zero_index = 100'000;
constexpr long highest_zero_order = 1000;

/// For v >= 0, the zeros lie beyond v and more than this far apart, by Sturm's comparison theorem.
constexpr long zero_spacing = 3;

/// J_v(x) / (x/2)^v at exact arguments, with its sign if that can be had.
ball regular_j(const ball& order, const ball& x) {
    return with_guard_bits([&](const complex_ball& z) { return bessel_regular(-1, order, z); }, x).real();
}

/// Counts changes of sign up to the zero, halves its bracket, and ends with Newton's steps and a last change of sign.
ball bessel_zero(real_arguments a) {
    constexpr long rough_bits = 32;
    constexpr int halvings = 20;
    const long wanted = ball_bits;
    if (!a.source.is_constant || !(a[0] >= 0)) return ball::indeterminate();
    const ball order = a[0].midpoint();
    const auto sign_at = [&](const ball& x) {
        const ball_precision low(rough_bits);
        return regular_j(order, x).sign();
    };
    const ball_precision scope(wanted + 2 * rough_bits);
    ball low = order.mapped(arb_floor);
    int before = 1;
    for (long left = std::lround(a[1].to_double());; low += zero_spacing) {
        const int after = sign_at(low + zero_spacing);
        if (after == 0) return ball::indeterminate();
        if (after != before && --left == 0) break;
        before = after;
    }
    const ball bracket = hull(low, low + zero_spacing);
    for (int k = 1; k <= halvings; ++k) {
        if (const ball middle = low + ball(zero_spacing).scaled(-k); sign_at(middle) == before) low = middle;
    }
    const ball next_order = order + 1;
    ball x = low;
    for (long bits = halvings / 2; bits < 4 * wanted; bits *= 2) {
        const ball_precision step(std::min(2 * bits, wanted) + 2 * rough_bits);
        x = (x + 2 * regular_j(order, x) / (x * regular_j(next_order, x))).midpoint();
    }
    const ball reach(x.upper().scaled(-wanted));
    const bool is_isolated = arb_contains(bracket.get(), x.widened(reach.upper()).get()) != 0 &&
                             regular_j(order, (x - reach.scaled(-1)).midpoint()).sign() == before &&
                             regular_j(order, (x + reach.scaled(-1)).midpoint()).sign() == -before;
    // By Watson's formula, a zero moves at most pi/2 times as far as the order.
    return (is_isolated ? x.widened(reach.upper()) : bracket).widened(a[0].radius().scaled(1));
}

expr checked_zero(expr e) {
    const expr k = e->argument();
    const bool is_valid = e->is_constant && k->is_integer() && k->value >= 1 && k->value <= highest_zero_index &&
                          constant_at(e->parameter(), 64) >= 0 && constant_at(e->parameter(), 64) <= highest_zero_order;
    if (is_valid) return e;
    throw invalid_input("besseljzero(v, k) takes a constant order v from 0 to " + std::to_string(highest_zero_order) +
                        " and a whole k from 1 to " + std::to_string(highest_zero_index));
}

}  // namespace

const function_record besseljzero_fn{
    .names = "besseljzero besseljzeros",
    .arguments = "v,k",
    .help = "The k-th positive zero of besselj(v, x)",
    .real = bessel_zero,
    .simplify =
        [](expr e) {
            return e->is_constant && is_number(checked_zero(e)->parameter(), {1, 2}) ? pi_like(e) * e->argument()
                                                                                     : expr();
        },
    .on_stretch = [](expr e, stretch_view&) { return checked_zero(e); },
    .is_piecewise = true,
};

}  // namespace antiquad::detail
