#pragma once
// How a limit and its error are read off a table of transforms. The constants are empirical.

#include <antiquad/extrapolation/noisy.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

namespace antiquad::detail {

template <real_scalar Real>
using noisy_column = std::vector<noisy<Real>>;

/// The last difference of a column for age 0, the one before it for age 1, and so on.
template <real_scalar Real>
noisy<Real> step_of(const noisy_column<Real>& column, std::size_t age) {
    return column[column.size() - 1 - age] - column[column.size() - 2 - age];
}

/// The error of a column whose last three or more entries agree within their noise; infinite for any other column.
/// A drift like 1/n hides under the noise, and the shorter the run among the n terms, the larger it can be.
template <real_scalar Real>
Real error_if_settled(const noisy_column<Real>& column, std::size_t term_count) {
    std::size_t run = 1;
    Real spread = column.back().noise;
    for (; run < column.size(); ++run) {
        const noisy<Real> gap = column[column.size() - 1 - run] - column.back();
        if (!gap.exists() || !gap.may_be_zero()) break;
        spread = std::max<Real>(spread, gap.magnitude() + column.back().noise);
    }
    if (run < 3) return std::numeric_limits<Real>::infinity();
    return 4 * spread * term_count / (run - 1);
}

/// The error of a column whose last three steps shrink; infinite for any other column.
///
/// Steps d with ratio q sum to d t, t = 1 / (1 - q). Where they fall only like n^-p, t grows by 1/p a step and the
/// sum is d t / (1 - 1/p). The last step is not trusted to be smaller than its forerunners predict: it may be
/// passing through zero.
template <real_scalar Real>
Real error_if_converging(const noisy_column<Real>& column) {
    const auto unknown = [] { return std::numeric_limits<Real>::infinity(); };
    if (column.size() < 4) return unknown();
    const auto step = [&](std::size_t age) { return step_of(column, age); };
    const auto upper = [](const noisy<Real>& x) -> Real { return x.magnitude() + x.noise; };
    const noisy<Real> older_ratio = step(1) / step(2);
    const noisy<Real> ratio = step(0) / step(1);
    if (!(upper(older_ratio) < 1 && upper(ratio) < 1)) return unknown();

    const Real size = std::max<Real>(upper(step(0)), upper(step(1)) * upper(older_ratio));
    if (ratio.value < 0 && older_ratio.value < 0) return 2 * size + column.back().noise;
    const Real reach = 1 / (1 - upper(ratio));
    const Real growth = reach - 1 / (1 - older_ratio.magnitude() + older_ratio.noise);
    if (10 * growth > 9) return unknown();
    // Steps that shrink ever faster, or change sign once, mark a turning point, after which the column goes back.
    const bool turning = ratio.value < 0 || older_ratio.value < 0 || 10 * growth < -1;
    if (turning) return 2 * upper(step(2)) * column.size() + column.back().noise;
    return 3 * size * reach / (1 - std::max<Real>(growth, 0)) + column.back().noise;
}

/// Whether the last four steps fall by one and the same ratio, to 10%, and that is below 1/2.
template <real_scalar Real>
bool falls_steadily(const noisy_column<Real>& column) {
    if (column.size() < 5) return false;
    const noisy<Real> last = step_of(column, 0) / step_of(column, 1);
    for (std::size_t age = 1; age <= 2; ++age) {
        const noisy<Real> change = step_of(column, age) / step_of(column, age + 1) - last;
        if (!(10 * (change.magnitude() + change.noise) < last.magnitude())) return false;
    }
    return 2 * last.magnitude() < 1;
}

/// A column can pass either test by chance, so its neighbours have a say too. A column that has settled, or falls
/// steadily, may be far better than the one before it.
template <real_scalar Real>
Real column_error(const std::vector<noisy_column<Real>>& table, std::size_t k) {
    const auto distance_to = [&](std::size_t other) -> Real {
        if (other >= table.size()) return 0;
        const noisy<Real> move = table[other].back() - table[k].back();
        return move.exists() && !move.may_be_zero() ? move.magnitude() : Real(0);
    };
    const Real converging =
        error_if_converging(table[k]) + (k > 0 && !falls_steadily(table[k]) ? 2 * distance_to(k - 1) : Real(0));
    return std::min(error_if_settled(table[k], table[0].size()), converging) +
           2 * std::max(distance_to(k + 1), distance_to(k + 2));
}

/// Whether the last three steps stand out from the noise and cannot be seen to shrink.
template <real_scalar Real>
bool seems_to_diverge(const noisy_column<Real>& terms) {
    if (terms.size() < 4) return false;
    const auto keeps_up = [](const noisy<Real>& later, const noisy<Real>& earlier) {
        return !later.may_be_zero() && later.magnitude() + later.noise + earlier.noise >= earlier.magnitude();
    };
    return keeps_up(step_of(terms, 0), step_of(terms, 1)) && keeps_up(step_of(terms, 1), step_of(terms, 2));
}

/// From column k, moves right along the last entries for as long as the moves shrink and stand out from the noise.
template <real_scalar Real>
std::size_t last_useful_column(const std::vector<noisy_column<Real>>& table, std::size_t k, Real largest_move) {
    for (; k + 1 < table.size(); ++k) {
        const noisy<Real> move = table[k + 1].back() - table[k].back();
        if (!move.exists() || move.may_be_zero() || move.magnitude() > largest_move) break;
        largest_move = move.magnitude();
    }
    return k;
}

/// Whether the sequence has turned lately, or is about to. Near a turning point the steps say nothing of how far the
/// limit is, and columns gather there, far from it. The signs of one are a step that changes sign out of pattern, steps
/// that grew and now shrink, and ratios of steps that fall ever faster.
template <real_scalar Real>
bool is_near_a_turn(const noisy_column<Real>& terms) {
    const std::size_t n = terms.size();
    const auto ratio = [&](std::size_t age) { return step_of(terms, age) / step_of(terms, age + 1); };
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

/// Whether a column has stayed the same, within its noise, for so long that no one step enters all those entries.
template <real_scalar Real>
bool is_exact(const noisy_column<Real>& column, std::size_t term_count) {
    const std::size_t run = std::max<std::size_t>(3, 3 * term_count / 5);
    return column.size() >= run &&
           std::all_of(column.end() - static_cast<std::ptrdiff_t>(run), column.end(), [&](const auto& entry) {
               const noisy<Real> gap = entry - column.back();
               return gap.exists() && gap.may_be_zero();
           });
}

/// Anchors the error on the column that converges best. Later columns, too short to judge, may improve the value,
/// but never the error. A wary reading trusts only a column that is exact, and the terms if they fall fast.
template <real_scalar Real>
noisy<Real> read_table(const std::vector<noisy_column<Real>>& table, bool is_wary) {
    using std::abs;
    Real least = std::numeric_limits<Real>::infinity();
    std::size_t anchor = 0;
    for (std::size_t k = 0; k < table.size(); ++k) {
        if (is_wary && !is_exact(table[k], table[0].size()) && !(k == 0 && has_fallen_far(table[0]))) continue;
        const Real error = column_error(table, k);
        if (error < least) {
            least = error;
            anchor = k;
        }
    }
    const Real& value = table[last_useful_column(table, anchor, least)].back().value;
    if (seems_to_diverge(table[0])) least = std::numeric_limits<Real>::infinity();
    return {value, least + abs(value - table[anchor].back().value)};
}

/// Whether a reading from somewhat fewer terms rules this one out. The sequence then misleads the estimates.
template <real_scalar Real>
bool is_contradicted(std::vector<noisy_column<Real>> table, const noisy<Real>& reading) {
    const std::size_t count = table[0].size(), stride = 1 + count / 32;
    while (2 * table[0].size() > count + 2 * stride) {
        for (noisy_column<Real>& column : table) column.resize(column.size() - std::min(column.size(), stride));
        while (table.back().empty()) table.pop_back();
        const noisy<Real> gap = read_table(table, false) - reading;
        if (gap.exists() && !gap.may_be_zero()) return true;
    }
    return false;
}

/// The limit, with its error as the noise.
template <real_scalar Real>
noisy<Real> read_limit(const std::vector<noisy_column<Real>>& table) {
    noisy<Real> reading = read_table(table, false);
    if (!is_near_a_turn(table[0]) && !bends_like_a_turn(table[0]) && !is_contradicted(table, reading)) return reading;
    const noisy<Real> wary = read_table(table, true);
    return wary.exists() ? wary : noisy<Real>{reading.value, wary.noise};
}

}  // namespace antiquad::detail
