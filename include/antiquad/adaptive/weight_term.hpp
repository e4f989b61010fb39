#pragma once

#include <antiquad/adaptive/numbers.hpp>

#include <span>
#include <utility>

namespace antiquad::detail::adaptive {

enum class term_kind { power, pole_pair, cosine, sine, divisor, constant };

/// One factor of a weight. With t = x - point:
///
///     power       |t|^parameter log^order |t|, times the sign of t if `odd`
///     pole_pair   (t^2 + parameter^2)^-order
///     cosine      cos(parameter x), and sine likewise
///     divisor     t^-order, where zeros of other terms cancel it
///     constant    parameter
template <real_scalar Real>
struct weight_term {
    term_kind kind;
    Real point;
    Real parameter;
    int order = 0;
    bool odd = false;
    Real rest = 0;  ///< What a parameter that is a sum lost to rounding.

    bool is_wave() const { return kind == term_kind::cosine || kind == term_kind::sine; }
    bool oscillates() const { return is_wave() && parameter != 0; }
    bool is_singular() const { return kind == term_kind::power || kind == term_kind::pole_pair; }

    /// The exponent s of a power's antiderivative.
    Real primitive_exponent() const { return (parameter + 1) + rest; }
    bool is_integrable() const { return kind != term_kind::power || primitive_exponent() > 0; }

    /// The term goes as |x|^degree far out.
    Real degree() const {
        if (kind == term_kind::power) return parameter;
        return Real(kind == term_kind::pole_pair ? -2 * order : kind == term_kind::divisor ? -order : 0);
    }

    /// The value at x + low, where `low` is what x lost to rounding, is size() times bounded_part(). The size is a
    /// power, and may leave the type's range; its `root`-th root does so later.
    Real size(const Real& x, const Real& low, int root) const {
        if (is_wave() || kind == term_kind::constant) return Real(1);
        const Real t = (x - point) + low, exponent = degree() / root;
        if (kind == term_kind::pole_pair) {
            const Real square = t * t + parameter * parameter;
            return isnormal(square) ? power<Real>(square, exponent / 2) : power(modulus(t, parameter), exponent);
        }
        Real value = power<Real>(abs(t), exponent);
        if (kind == term_kind::power && order > 0) value *= power<Real>(abs(logarithm(x, low, t)), Real(order) / root);
        return value;
    }

    Real bounded_part(const Real& x, const Real& low) const {
        if (is_wave()) return wave_at(x, low).first;
        if (kind == term_kind::constant) return parameter;
        if (kind == term_kind::pole_pair) return Real(1);
        const Real t = (x - point) + low;
        const bool has_odd_log = kind == term_kind::power && order % 2 == 1;
        const bool is_log_negative = has_odd_log && (abs(t) == 1 ? logarithm(x, low, t) < 0 : abs(t) < 1);
        const int sign = (odd && t < 0) != is_log_negative ? -1 : 1;
        return rest == 0 ? Real(sign) : Real(sign * (1 + rest * log(abs(t))));
    }

    /// The wave, and the wave a quarter period earlier. The angle is kept in two words, so a large one loses nothing.
    std::pair<Real, Real> wave_at(const Real& x, const Real& low) const {
        const Real angle = parameter * x;
        const Real more = product_error(parameter, x, angle) + (parameter * low + rest * x);
        const Real cos_angle = cos(angle), sin_angle = sin(angle), cos_more = cos(more), sin_more = sin(more);
        const Real cosine = cos_angle * cos_more - sin_angle * sin_more;
        const Real sine = sin_angle * cos_more + cos_angle * sin_more;
        if (kind == term_kind::cosine) return {cosine, sine};
        return {sine, -cosine};
    }

    /// The order of the term's zero at x, other than at its own point.
    int zeros_at(const Real& x) const {
        if (kind == term_kind::sine) return x == 0 ? 1 : 0;
        return kind == term_kind::power && is_one_away(x) ? order : 0;
    }

private:
    bool is_one_away(const Real& x) const { return abs(x - point) == 1 && (x + 1 == point || x - 1 == point); }

    /// log |t|, to full relative accuracy near its zeros too.
    Real logarithm(const Real& x, const Real& low, const Real& t) const {
        const int side = t < 0 ? -1 : 1;
        const Real zero = point + side, excess = side * ((x - zero) + low);
        return 4 * abs(excess) < 1 && is_one_away(zero) ? Real(log1p(excess)) : Real(log(abs(t)));
    }
};

template <real_scalar Real>
using term_list = std::span<const weight_term<Real>>;

/// `value` times |x|^degree and the terms at x + low, but for `skipped`. Only the result need be in the type's range.
template <real_scalar Real>
Real times_terms(Real value, term_list<Real> terms, const weight_term<Real>* skipped, const Real& x, const Real& low,
                 int degree = 0) {
    if (terms.empty()) {
        for (int i = 0; i < degree; ++i) value *= x;
        return degree % 2 == 1 && x < 0 ? Real(-value) : value;
    }
    Real bounded = 1, size = 1;
    for (int i = 0; i < degree; ++i) size *= abs(x);
    bool is_in_range = isnormal(size);
    for (const weight_term<Real>& term : terms) {
        if (&term == skipped) continue;
        bounded *= term.bounded_part(x, low);
        const Real own = term.size(x, low, 1);
        size *= own;
        is_in_range = is_in_range && isnormal(own) && isnormal(size);
    }
    if (is_in_range) return value * Real(size * bounded);
    if (value == 0 || isnan(value)) return value;
    constexpr int root = 4;
    size = power<Real>(abs(x), Real(degree) / root);
    for (const weight_term<Real>& term : terms) {
        if (&term != skipped) size *= term.size(x, low, root);
    }
    for (int i = 0; i < root; ++i) value *= size;
    return isfinite(value) ? Real(value * bounded) : infinity<Real>();
}

/// Null if fewer than rank + 1 terms oscillate. Rank 0 is the fastest wave, and rank 1 the next.
template <real_scalar Real>
const weight_term<Real>* wave_of_rank(term_list<Real> terms, int rank) {
    const weight_term<Real>*fastest = nullptr, *next = nullptr;
    for (const weight_term<Real>& term : terms) {
        if (!term.oscillates()) continue;
        if (!next || abs(term.parameter) > abs(next->parameter)) next = &term;
        if (!fastest || abs(next->parameter) > abs(fastest->parameter)) std::swap(fastest, next);
    }
    return rank == 0 ? fastest : next;
}

}  // namespace antiquad::detail::adaptive
