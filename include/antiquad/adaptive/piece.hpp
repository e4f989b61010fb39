#pragma once
// A piece of an integral: an interval, a change of variable, a weight, and the factor of it that is solved exactly.

#include <antiquad/adaptive/weight_term.hpp>

#include <algorithm>
#include <numbers>

namespace antiquad::detail::adaptive {

enum class chart {
    plain,        ///< x = u.
    reciprocal,   ///< x = side / u, for a tail.
    logarithmic,  ///< x = side 2^u, for a range of many decades.
};

template <real_scalar Real>
struct piece {
    Real lower;  ///< Of the variable u. Only the tail of an oscillating weight has an infinite end.
    Real upper;
    term_list<Real> terms = {};
    chart map = chart::plain;
    int side = 1;
    const weight_term<Real>* factor = nullptr;  ///< In the variable u. The weight's other terms are sampled.

    Real width() const { return upper - lower; }
    const Real& end(std::size_t which) const { return which == 0 ? lower : upper; }
    bool is_mapped() const { return map != chart::plain; }
    bool is_wave_tail() const { return isinf(lower) || isinf(upper); }
    bool reaches_infinity() const { return map == chart::reciprocal && lower == 0; }

    Real to_x(const Real& u) const {
        if (map == chart::plain) return u;
        return map == chart::reciprocal ? Real(side / u) : Real(side * exp2(u));
    }

    /// The distance between neighbouring values of u is at most epsilon times this.
    Real extent() const { return std::max<Real>(abs(lower), abs(upper)); }

    /// Whether nodes in it are well apart in this type.
    bool has_room() const { return width() > 4096 * epsilon<Real>() * extent(); }

    bool ends_at(const weight_term<Real>& term) const {
        return term.kind == term_kind::power && (term.point == lower || term.point == upper);
    }

    /// Whether the factor is not integrable on it, so that its integral is a finite part.
    bool is_hypersingular() const {
        return factor && !factor->is_integrable() && lower <= factor->point && factor->point <= upper;
    }

    /// From the interval to the singularity of a power or a pole pair, within a factor of sqrt(2).
    Real distance_to(const weight_term<Real>& term) const {
        const Real gap = std::max<Real>(lower - term.point, term.point - upper);
        return std::max<Real>(gap, term.kind == term_kind::pole_pair ? term.parameter : Real(0));
    }

    /// Whether a wave has a few periods or more on it.
    bool is_fast(const weight_term<Real>* wave) const { return wave && abs(wave->parameter) * width() >= 16; }
};

/// A plain piece with its factor chosen: the nearest singularity if it is near, or else the fastest wave if it is fast.
template <real_scalar Real>
piece<Real> make_piece(const Real& lower, const Real& upper, term_list<Real> terms) {
    piece<Real> part{lower, upper, terms};
    if (terms.empty()) return part;
    Real nearest = part.width() / 4;
    for (const weight_term<Real>& term : terms) {
        if (!term.is_singular() || part.is_wave_tail() || part.distance_to(term) >= nearest) continue;
        nearest = part.distance_to(term);
        part.factor = &term;
    }
    if (const weight_term<Real>* wave = wave_of_rank(terms, 0); !part.factor && part.is_fast(wave)) part.factor = wave;
    return part;
}

/// The roundings, in epsilons, in the terms of the weight that are sampled. A power multiplies that of its base.
template <real_scalar Real>
Real sampled_roundings(const piece<Real>& part) {
    Real count = 0;
    for (const weight_term<Real>& term : part.terms) {
        if (&term != part.factor) count += (abs(term.degree()) + term.order) / 4;
    }
    return count;
}

/// Part of a piece. A mapped one has a factor only at infinity.
template <real_scalar Real>
piece<Real> part_of(const piece<Real>& whole, const Real& lower, const Real& upper) {
    if (!whole.is_mapped()) return make_piece(lower, upper, whole.terms);
    return {lower, upper, whole.terms, whole.map, whole.side, lower == 0 ? whole.factor : nullptr};
}

}  // namespace antiquad::detail::adaptive
