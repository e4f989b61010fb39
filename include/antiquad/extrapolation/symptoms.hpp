#pragma once
// Signs in the terms themselves that a table will gather at something other than a limit. The constants are empirical.

#include <antiquad/extrapolation/tail.hpp>

#include <algorithm>
#include <cstddef>

namespace antiquad::detail {

/// Whether the largest step in the last third of the terms is about as large as any in the third before.
template <real_scalar Real>
bool is_undamped(const noisy_column<Real>& terms) {
    const std::size_t third = (terms.size() - 1) / 3;
    Real late = 0, middle = 0;
    for (std::size_t age = 0; age < third; ++age) {
        late = std::max<Real>(late, step_of(terms, age).magnitude() - step_of(terms, age).noise);
        middle = std::max(middle, step_of(terms, age + third).magnitude());
    }
    return 100 * late > 97 * middle;
}

/// Whether the steps cannot be seen to shrink, or shrink too slowly for a limit to exist. By Raabe's test, steps like
/// n^-p need p > 1. Alternating ones need only fall to 0, for which p > 1/10 is taken as the sign.
template <real_scalar Real>
bool seems_to_diverge(const noisy_column<Real>& terms) {
    if (terms.size() < 4) return false;
    const auto keeps_up = [&](std::size_t age) {
        const noisy<Real> later = step_of(terms, age), earlier = step_of(terms, age + 1);
        return !later.may_be_zero() && later.upper() + earlier.noise >= earlier.magnitude();
    };
    if (keeps_up(0) && keeps_up(1)) return true;
    const noisy<Real> length = decay_length(terms, 1);
    const auto inverse_power_exceeds = [&](int bound) {
        return length.exceeds(1) && (decay_length(terms, 0) - length).exceeds(bound);
    };
    if (alternates(terms)) return inverse_power_exceeds(10);
    const bool is_monotone = step_ratio(terms, 0).exceeds(0) && step_ratio(terms, 1).exceeds(0);
    return is_undamped(terms) || (is_monotone && inverse_power_exceeds(1));
}

/// Whether the sequence has turned lately, or is about to. Near a turning point the steps say nothing of how far the
/// limit is, and columns gather there, far from it. The signs of one are a step that changes sign out of pattern, steps
/// that grew and now shrink, and ratios of steps that fall ever faster.
template <real_scalar Real>
bool is_near_a_turn(const noisy_column<Real>& terms) {
    const std::size_t n = terms.size();
    const auto ratio = [&](std::size_t age) { return step_ratio(terms, age); };
    const auto is_positive = [](const noisy<Real>& x) { return x.value > x.noise; };
    const auto is_negative = [](const noisy<Real>& x) { return x.value < -x.noise; };
    const noisy<Real> one{1, 0};
    bool is_newest = true;  // Of the ratios that stand out from the noise.
    for (std::size_t age = 0; age + 4 <= n && 8 * age < 7 * n - 16; ++age) {
        const noisy<Real> later = ratio(age), earlier = ratio(age + 1);
        if (is_negative(later * earlier) || is_positive(later - one)) return true;
        if (!is_newest || age + 5 > n || !is_positive(later)) continue;
        const noisy<Real> fall = earlier - later;
        if (is_positive(fall) && is_positive(fall - (ratio(age + 2) - earlier))) return true;
        is_newest = false;
    }
    return false;
}

/// The same for a sequence that converges slowly, whose turns are felt from far off. With t = 1 / (1 - ratio of steps),
/// a power of n makes t a straight line in n, and a geometric factor levels it off. After a turn it bends upwards, and
/// before one it bends down ever faster.
template <real_scalar Real>
bool bends_like_a_turn(const noisy_column<Real>& terms) {
    if (terms.size() < 8) return false;
    const auto reach = [&](std::size_t age) {
        return step_of(terms, age + 1) / (step_of(terms, age + 1) - step_of(terms, age));
    };
    const auto bend = [&](std::size_t age) {
        return (reach(age) - reach(age + 1)) - (reach(age + 1) - reach(age + 2));
    };
    const noisy<Real> last = bend(0), change = last - bend(1);
    if (!(reach(0).value > 2) || !change.exists()) return false;
    if (16 * static_cast<long>(terms.size()) * (last.value - last.noise) > 1) return true;
    return last.value < -last.noise && change.value < -change.noise;
}

/// Whether the last few steps are a thousandth of the largest, so that no turn can undo much.
template <real_scalar Real>
bool has_fallen_far(const noisy_column<Real>& terms) {
    Real recent = 0, largest = 0;
    for (std::size_t age = 0; age + 2 <= terms.size(); ++age) {
        largest = std::max(largest, step_of(terms, age).magnitude());
        if (age < 4) recent = largest;
    }
    return 1000 * recent <= largest;
}

}  // namespace antiquad::detail
