#pragma once
// How a limit and its error are read off a table of transforms.

#include <antiquad/extrapolation/symptoms.hpp>
#include <antiquad/extrapolation/tail.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

namespace antiquad::detail {

/// What column k gives from the first 1, 2, ..., n terms. Where they are too few for it, the highest column that they
/// reach stands in.
template <real_scalar Real>
noisy_column<Real> estimates_of(const std::vector<noisy_column<Real>>& table, std::size_t k) {
    noisy_column<Real> estimates;
    std::size_t j = 0;
    for (std::size_t unused = table[0].size(); unused-- > 0;) {
        if (j < k && table[j + 1].size() > unused) ++j;
        estimates.push_back(table[j][table[j].size() - 1 - unused]);
    }
    return estimates;
}

/// What the terms say about how every column is to be judged.
template <real_scalar Real>
struct shape_of_terms {
    bool is_alternating;
    bool is_wave;  ///< Slower than alternation, so that no column's steps shrink steadily.
    /// A drift under the noise may last as long as that of the terms. The swing of alternating terms is no drift.
    Real hidden_ratio;

    explicit shape_of_terms(const noisy_column<Real>& terms)
        : is_alternating(alternates(terms)),
          is_wave(!is_alternating && is_damped_wave(terms, terms.size() / 3)),
          hidden_ratio(is_alternating ? Real(0) : drift(terms).ratio) {}
};

/// The error of the last entry of column k. Its last steps can look convergent by chance, as they do wherever a
/// transformation stalls. So the error covers the distance to the neighbouring columns, and is never less than the
/// tail of the drift, except for terms that close in from both sides.
template <real_scalar Real>
Real column_error(const std::vector<noisy_column<Real>>& table, std::size_t k, const shape_of_terms<Real>& shape) {
    const auto distance_to = [&](std::size_t other) -> Real {
        if (other >= table.size()) return 0;
        const noisy<Real> move = table[other].back() - table[k].back();
        return move.exists() && !move.may_be_zero() ? move.magnitude() : Real(0);
    };
    const std::size_t n = table[0].size();
    const noisy_column<Real> estimates = estimates_of(table, k);
    const drift<Real> movement(estimates);
    Real converging = error_if_converging(table[k], n);
    if (shape.is_wave && oscillates(estimates, n / 3))
        converging = std::min<Real>(converging, movement.swing() + table[k].back().noise);
    if (k > 0) converging += 2 * distance_to(k - 1);
    Real error =
        std::min(error_if_settled(table[k], n), converging) + 2 * std::max(distance_to(k + 1), distance_to(k + 2));
    if (k == 0 && shape.is_alternating) return error;
    return std::max(error, movement.tail(shape.hidden_ratio));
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

/// Whether a column has stayed the same, within its noise, for so long that no one step enters all those entries.
template <real_scalar Real>
bool is_exact(const noisy_column<Real>& column, std::size_t term_count) {
    return settled_count(column) >= std::max<std::size_t>(3, 3 * term_count / 5);
}

/// Anchors the error on the column that converges best. Later columns, too short to judge, may improve the value,
/// but never the error. A wary reading trusts only a column that is exact, and the terms if they fall fast.
template <real_scalar Real>
noisy<Real> read_table(const std::vector<noisy_column<Real>>& table, bool is_wary) {
    using std::abs;
    Real least = std::numeric_limits<Real>::infinity();
    std::size_t anchor = 0;
    const shape_of_terms<Real> shape(table[0]);
    for (std::size_t k = 0; k < table.size(); ++k) {
        if (is_wary && !is_exact(table[k], table[0].size()) && !(k == 0 && has_fallen_far(table[0]))) continue;
        const Real error = column_error(table, k, shape);
        if (error < least) {
            least = error;
            anchor = k;
        }
    }
    const Real& value = table[last_useful_column(table, anchor, least)].back().value;
    if (seems_to_diverge(table[0])) least = std::numeric_limits<Real>::infinity();
    return {value, least + abs(value - table[anchor].back().value)};
}

/// The limit, with its error as the noise.
template <real_scalar Real>
noisy<Real> read_limit(const std::vector<noisy_column<Real>>& table) {
    noisy<Real> reading = read_table(table, false);
    if (!may_be_a_turn(reading, table[0])) return reading;
    const noisy<Real> wary = read_table(table, true);
    return wary.exists() ? wary : noisy<Real>{reading.value, wary.noise};
}

}  // namespace antiquad::detail
