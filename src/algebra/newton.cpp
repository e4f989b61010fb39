#include "algebra/newton.hpp"

#include <algorithm>

#include "algebra/calculus.hpp"

namespace antiquad::detail {
namespace {

bool holds(const ball& outer, const ball& inner) { return arb_contains(outer.get(), inner.get()) != 0; }
bool holds(const complex_ball& outer, const complex_ball& inner) { return acb_contains(outer.get(), inner.get()) != 0; }

template <any_ball Ball>
Ball newton_step(evaluator<Ball>& value, evaluator<Ball>& slope, const Ball& region) {
    const ball_precision scope(value.bits());
    const Ball centre = region.midpoint();
    value.run(centre);
    slope.run(region);
    return centre - value.output() / slope.output();
}

}  // namespace

zero_refiner::zero_refiner(expr function) : value_({function}), slope_({derivative(function), function}) {}

template <any_ball Ball>
std::optional<Ball> zero_refiner::isolate(const Ball& guess, long bits) const {
    constexpr int attempts = 6;
    const ball_precision scope(bits);
    evaluator<Ball> value(value_, bits);
    evaluator<Ball> slope(slope_, bits);
    Ball centre = guess.midpoint();
    for (int attempt = 0; attempt < attempts; ++attempt) {
        const Ball next = newton_step(value, slope, centre);
        if (!next.is_finite()) break;
        const Ball region = centre.widened((next - centre).upper().scaled(2));
        const Ball image = newton_step(value, slope, region);
        if (image.is_finite() && slope.output(1).is_finite() && holds(region, image)) return image;
        centre = next.midpoint();
    }
    return std::nullopt;
}

template <any_ball Ball>
Ball zero_refiner::refine(Ball enclosure, long bits) const {
    // A step about doubles the accurate bits. One that gains little was short of precision: f cancels near its zero.
    const long most_guard_bits = 8 * bits + 100'000;
    for (long guard_bits = 32; enclosure.accurate_bits() < bits && guard_bits < most_guard_bits;) {
        const long have = std::max(enclosure.accurate_bits(), 32L);
        const long aim = std::min(2 * have, bits);
        evaluator<Ball> value(value_, aim + guard_bits);
        evaluator<Ball> slope(slope_, aim + guard_bits);
        const Ball next = newton_step(value, slope, enclosure);
        const bool is_better = next.is_finite() && next.radius() < enclosure.radius();
        if (!is_better || next.accurate_bits() < std::min(have + 8, bits)) guard_bits *= 2;
        if (is_better) enclosure = next;
    }
    return enclosure;
}

template std::optional<ball> zero_refiner::isolate(const ball&, long) const;
template std::optional<complex_ball> zero_refiner::isolate(const complex_ball&, long) const;
template ball zero_refiner::refine(ball, long) const;
template complex_ball zero_refiner::refine(complex_ball, long) const;

}  // namespace antiquad::detail
