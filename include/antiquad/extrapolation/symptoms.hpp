#pragma once
// Signs in the terms themselves that a table will gather at something other than a limit. The constants are empirical.

#include <antiquad/extrapolation/tail.hpp>

#include <algorithm>
#include <cstddef>

namespace antiquad::detail {

/// The terms, from index `first` on, at which the sequence turns back, as far as the noise shows.
template <real_scalar Real>
noisy_column<Real> turning_points(const noisy_column<Real>& terms, std::size_t first = 0) {
    noisy_column<Real> turns;
    int direction = 0;
    for (std::size_t i = first; i + 1 < terms.size(); ++i) {
        const noisy<Real> step = terms[i + 1] - terms[i];
        if (!step.exists() || step.may_be_zero()) continue;
        const int sign = step.value < 0 ? -1 : 1;
        if (sign == -direction) turns.push_back(terms[i]);
        direction = sign;
    }
    return turns;
}

/// Whether a whole period, which takes three turns, can be seen from index `first` on.
template <real_scalar Real>
bool oscillates(const noisy_column<Real>& terms, std::size_t first = 0) {
    return turning_points(terms, first).size() >= 3;
}

/// Whether the largest step in the last third of the terms is at most `percent` of the largest in the third before.
template <real_scalar Real>
bool is_damped_to(const noisy_column<Real>& terms, int percent) {
    const std::size_t third = (terms.size() - 1) / 3;
    Real late = 0, middle = 0;
    for (std::size_t age = 0; age < third; ++age) {
        late = std::max<Real>(late, step_of(terms, age).magnitude() - step_of(terms, age).noise);
        middle = std::max(middle, step_of(terms, age + third).magnitude());
    }
    return 100 * late <= percent * middle;
}

/// Whether the largest step in the last third of the terms is about as large as any in the third before.
template <real_scalar Real>
bool is_undamped(const noisy_column<Real>& terms) {
    return !is_damped_to(terms, 97);
}

/// Whether every term from index `first` on is a turn, as in the sums of an alternating series.
template <real_scalar Real>
bool always_turns(const noisy_column<Real>& terms, std::size_t first) {
    return alternates(terms) && first + turning_points(terms, first).size() + 2 == terms.size();
}

/// Whether the terms oscillate from index `first` on, and die away.
template <real_scalar Real>
bool is_damped_wave(const noisy_column<Real>& terms, std::size_t first = 0) {
    constexpr int clear_damping = 85;  // The samples of a steady wave can miss its crests by several percent.
    return oscillates(terms, first) && is_damped_to(terms, clear_damping);
}

/// Whether the steps grew at first, never changed sign, and have ratios that now fall ever more slowly. So do the
/// terms n^p q^n and x^n / n!, but no wave, and no power of n.
template <real_scalar Real>
bool is_past_a_hump(const noisy_column<Real>& terms) {
    if (terms.size() < 5 || !turning_points(terms).empty()) return false;
    const auto fall = [&](std::size_t age) { return step_ratio(terms, age + 1) - step_ratio(terms, age); };
    return step_ratio(terms, terms.size() - 3).exceeds(1) && fall(0).exceeds(0) && (fall(1) - fall(0)).exceeds(0);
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
    return (is_undamped(terms) && !is_past_a_hump(terms)) || (is_monotone && inverse_power_exceeds(1));
}

/// Whether the steps head for zero, where the sequence will turn: their ratios fall ever faster.
template <real_scalar Real>
bool heads_for_a_turn(const noisy_column<Real>& terms) {
    for (std::size_t age = 0; age + 5 <= terms.size(); ++age) {
        const noisy<Real> later = step_ratio(terms, age), earlier = step_ratio(terms, age + 1);
        if (!later.exists() || later.may_be_zero()) continue;
        const noisy<Real> fall = earlier - later;
        return later.exceeds(0) && fall.exceeds(0) && (fall - (step_ratio(terms, age + 2) - earlier)).exceeds(0);
    }
    return false;
}

/// The same for a sequence that converges slowly, whose turns are felt from far off. With t = 1 / (1 - ratio of steps),
/// a power of n makes t a straight line in n, and a geometric factor levels it off. Before a turn it bends down ever
/// faster.
template <real_scalar Real>
bool bends_towards_a_turn(const noisy_column<Real>& terms) {
    if (terms.size() < 8) return false;
    const auto reach = [&](std::size_t age) {
        return step_of(terms, age + 1) / (step_of(terms, age + 1) - step_of(terms, age));
    };
    const auto bend = [&](std::size_t age) {
        return (reach(age) - reach(age + 1)) - (reach(age + 1) - reach(age + 2));
    };
    const noisy<Real> last = bend(0), change = last - bend(1);
    return reach(0).value > 2 && last.value < -last.noise && change.value < -change.noise;
}

/// Whether `limit` may be only a turning point. The steps are tiny there, so columns gather at it or stall after it,
/// as they also do at a recent hump in the steps. A turn that lies behind is harmless if the limit is more than a step
/// away from it and known to within ten steps. So are the many turns of an alternating sequence or a damped wave.
template <real_scalar Real>
bool may_be_a_turn(const noisy<Real>& limit, const noisy_column<Real>& terms) {
    if (terms.size() < 4 || always_turns(terms, terms.size() / 3) || is_damped_wave(terms)) return false;
    if (is_undamped(terms) || heads_for_a_turn(terms) || bends_towards_a_turn(terms)) return true;
    const Real step = std::max({step_of(terms, 0).upper(), step_of(terms, 1).upper(), step_of(terms, 2).upper()});
    const auto is_near = [&](const noisy<Real>& turn) { return (turn - limit).magnitude() <= step; };
    const noisy_column<Real> turns = turning_points(terms);
    return !turns.empty() && (oscillates(terms) || limit.noise > 10 * step || std::ranges::any_of(turns, is_near));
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
