#pragma once
// How far a column of estimates has still to go: its recent movement, summed as a tail. The constants are empirical.

#include <antiquad/extrapolation/noisy.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>

namespace antiquad::detail {

/// The number of last entries that agree with the very last within their noise.
template <real_scalar Real>
std::size_t settled_count(const noisy_column<Real>& column) {
    std::size_t count = 1;
    for (; count < column.size(); ++count) {
        const noisy<Real> gap = column[column.size() - 1 - count] - column.back();
        if (!gap.exists() || !gap.may_be_zero()) break;
    }
    return count;
}

/// The error of a column whose last three or more entries agree within their noise; infinite for any other column.
/// A drift like 1/n hides under the noise, and the shorter the run among the n terms, the larger it can be.
template <real_scalar Real>
Real error_if_settled(const noisy_column<Real>& column, std::size_t term_count) {
    const std::size_t run = settled_count(column);
    if (run < 3) return std::numeric_limits<Real>::infinity();
    Real spread = 0;
    for (std::size_t i = column.size() - run; i < column.size(); ++i) {
        spread = std::max(spread, (column[i] - column.back()).magnitude());
    }
    return 4 * (spread + column.back().noise) * term_count / (run - 1);
}

/// Whether the last three steps alternate in sign, so that the entries lie on both sides of their limit.
template <real_scalar Real>
bool alternates(const noisy_column<Real>& column) {
    const auto reverses = [&](std::size_t age) { return step_ratio(column, age).value < 0; };
    return column.size() >= 4 && reverses(0) && reverses(1);
}

/// The error of a column whose last steps shrink; infinite for any other column. Three steps may shrink by chance, so
/// they are followed back until they are 10,000 times larger, or over a third of the terms.
///
/// Steps d with the decay length t sum to d t, or to d t / (1 - 1/p) where they fall only like n^-p. The last step is
/// not trusted to be smaller than its forerunners predict: it may be passing through zero.
template <real_scalar Real>
Real error_if_converging(const noisy_column<Real>& column, std::size_t term_count) {
    constexpr int convincing_fall = 10'000;
    const auto unknown = [] { return std::numeric_limits<Real>::infinity(); };
    if (column.size() < 4) return unknown();
    const auto step = [&](std::size_t age) { return step_of(column, age); };
    std::size_t oldest = 2;
    while (oldest + 2 < column.size() && 3 * (oldest + 1) < term_count &&
           step(oldest).magnitude() < convincing_fall * step(0).upper()) {
        ++oldest;
    }
    std::size_t reversals = 0;
    for (std::size_t age = 0; age < oldest; ++age) {
        const noisy<Real> ratio = step_ratio(column, age);
        if (!(ratio.upper() < 1)) return unknown();
        if (ratio.value < 0) ++reversals;
    }

    const Real size = std::max<Real>(step(0).upper(), step(1).upper() * step_ratio(column, 1).upper());
    if (reversals == oldest) return 2 * size + column.back().noise;
    const noisy<Real> length = decay_length(column, 0), change = length - decay_length(column, 1);
    const Real growth = change.value + change.noise;
    if (!(10 * growth < 9)) return unknown();
    // Steps that shrink ever faster, or change sign once, mark a turning point, after which the column goes back.
    if (reversals > 0 || 10 * growth < -1) return 2 * step(oldest).upper() * column.size() + column.back().noise;
    return 3 * size * length.upper() / (1 - std::max<Real>(growth, 0)) + column.back().noise;
}

/// The movement of the estimates x_1, ..., x_n on the scale of log n, where the last steps alone show too little.
/// It is taken over three spans, which end at n, 0.8 n and 0.64 n. An error like n^-p shrinks by 0.8^p with each.
template <real_scalar Real>
struct drift {
    Real range = 0;          ///< Of the estimates in the last span.
    Real wide_range = 0;     ///< The largest range in any span.
    Real ratio = 0;          ///< The slower of the two falls from span to span.
    bool is_hidden = false;  ///< The last span lies within the noise, so the ratio means nothing.

    explicit drift(const noisy_column<Real>& estimates) {
        Real later_speed = 0;
        std::size_t last = estimates.size();
        for (int span = 0; span < 3 && last > (span < 2 ? 1 : 3); ++span) {  // The first two terms are seldom typical.
            const std::size_t first = std::min(last - 1, (4 * last + 2) / 5);
            const Real width = range_of(estimates, first, last);
            const Real speed = width * (last + first) / (last - first);  // Per log n, since the spans are rounded.
            wide_range = std::max(wide_range, width);
            if (span == 0) {
                range = width;
                is_hidden = settled_count(estimates) > last - first;
            }
            if (later_speed > ratio * speed) ratio = speed > 0 ? Real(later_speed / speed) : Real(1);
            later_speed = speed;
            last = first;
        }
    }

    /// The sum of all later spans, which is range r / (1 - r) for a power of n. The caution, which grows with r, is for
    /// logarithms, whose r creeps up to 1, and for a turn ahead; it costs little where the estimates converge fast.
    /// A hidden drift is taken to fall by `hidden_ratio`, or at least by a twentieth.
    [[nodiscard]] Real tail(const Real& hidden_ratio) const {
        constexpr int safety = 4;
        const Real r = is_hidden ? std::min<Real>(hidden_ratio, Real(19) / 20) : ratio;
        if (!(r < 1)) return std::numeric_limits<Real>::infinity();
        const Real fall = 1 - r, caution = safety / (fall * fall);
        return caution * range * r / fall;
    }

    /// The error of estimates that swing about their limit; infinite unless the swing dies away.
    [[nodiscard]] Real swing() const {
        return ratio < 1 && !is_hidden ? wide_range : std::numeric_limits<Real>::infinity();
    }

private:
    static Real range_of(const noisy_column<Real>& estimates, std::size_t first, std::size_t last) {
        Real low = std::numeric_limits<Real>::infinity(), high = -low;
        for (std::size_t n = first; n <= last; ++n) {
            if (!estimates[n - 1].exists()) continue;
            low = std::min(low, estimates[n - 1].value);
            high = std::max(high, estimates[n - 1].value);
        }
        return low <= high ? Real(high - low) : Real(0);
    }
};

}  // namespace antiquad::detail
