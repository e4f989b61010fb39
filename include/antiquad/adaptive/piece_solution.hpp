#pragma once
// The O(n) solve on one piece, and how much it makes of an error in the regular part.

#include <antiquad/adaptive/finite_part.hpp>
#include <antiquad/adaptive/piece.hpp>
#include <antiquad/collocation/factor.hpp>

#include <algorithm>
#include <variant>

namespace antiquad::detail::adaptive {

/// The antiderivative of wave(x) g(x) is u(x) wave(x) - v(x) wave(x - quarter period), with polynomials u and v.
/// They are read off two solves at x = 0, so that the wave itself can be evaluated with an exact angle.
template <real_scalar Real>
class wave_solution {
public:
    wave_solution(const piece<Real>& part, const chebyshev_series<Real>& g)
        : wave_(*part.factor),
          map_(Real(0), part.width()),
          lower_(part.lower),
          upper_(part.upper),
          u_({wave_.parameter, Real(0)}, map_, g),
          v_({wave_.parameter, pi<Real>() / -2}, map_, g),
          at_lower_(at(part.lower, Real(-1))) {}

    Real operator()(const Real& x) const { return at(x, x == upper_ ? Real(1) : map_.to_y(x - lower_)) - at_lower_; }

private:
    Real at(const Real& x, const Real& y) const {
        const Real zero = 0;
        const auto [wave, earlier] = wave_.wave_at(x, zero);
        return u_.at(zero, y) * wave - v_.at(zero, y) * earlier;
    }

    weight_term<Real> wave_;
    linear_map<Real> map_;
    Real lower_, upper_;
    oscillating_antiderivative<Real> u_, v_;
    Real at_lower_;
};

/// The integral of the piece's factor times the series g, from the lower end to any point of the piece.
template <real_scalar Real>
class piece_solution {
public:
    piece_solution(const piece<Real>& part, const chebyshev_series<Real>& g)
        : origin_(!part.factor             ? part.lower
                  : part.factor->is_wave() ? Real(0)
                                           : part.factor->point),
          solution_(solve(part, g)),
          negated_(part.factor && part.factor->odd && part.upper <= origin_) {}

    Real operator()(const Real& x) const {
        const Real value = std::visit([&](const auto& solution) -> Real { return solution(x - origin_); }, solution_);
        return negated_ ? Real(-value) : value;
    }

private:
    using either = std::variant<factored_antiderivative<Real>, wave_solution<Real>>;

    either solve(const piece<Real>& part, const chebyshev_series<Real>& g) const {
        if (part.factor && part.factor->is_wave()) return either(std::in_place_index<1>, part, g);
        return either(std::in_place_index<0>, algebraic_factor(part.factor), Real(part.lower - origin_),
                      Real(part.upper - origin_), g);
    }

    static any_factor<Real> algebraic_factor(const weight_term<Real>* term) {
        if (!term) return unit_factor<Real>{};
        if (term->kind == term_kind::power)
            return power_log_factor<Real>{Real(0), term->parameter, term->order, term->rest};
        return pole_factor<Real>{{{Real(0), term->parameter, term->order}}};
    }

    Real origin_;  ///< The solve measures from an end or the singular point, so a piece far from 0 loses nothing.
    either solution_;
    bool negated_;
};

/// How errors pass through the solve of a factored piece.
template <real_scalar Real>
struct sensitivity {
    Real mass;      ///< An error d in the regular part moves the integral by at most mass * max |d|.
    Real smooth;    ///< The same if d is a polynomial of the series' degree: less, for a wave.
    Real rounding;  ///< The size of the terms that the solve adds up. It errs by a few epsilon times this.
};

/// The sum over j >= first of |g_j| growth(1) ... growth(j).
template <real_scalar Real, std::invocable<long> Growth>
Real amplified_sum(const chebyshev_series<Real>& g, long first, const Growth& growth) {
    Real sum = 0;
    for (auto j = static_cast<long>(g.size()); j-- > 0;) {
        if (j >= first) sum += abs(g[j]);
        if (j > 0) sum *= growth(j);
    }
    return sum;
}

/// The size of the Taylor term of g of that degree at the factor's singularity y0, were nothing to cancel. T_j grows
/// as rho^j, where rho names the Bernstein ellipse through y0, and its derivatives by no more than they do at y = 1.
template <real_scalar Real>
Real taylor_term_size(const piece<Real>& part, const chebyshev_series<Real>& g, long degree) {
    const weight_term<Real>& term = *part.factor;
    Real rho = 1;
    if (!part.ends_at(term)) {
        const Real across = term.kind == term_kind::pole_pair ? Real(term.parameter / part.width()) : Real(0);
        const auto from = [&](const Real& end) -> Real {
            const Real along = (term.point - end) / part.width();
            return modulus(along, across);
        };
        const Real semi_axis = std::max<Real>(from(part.lower) + from(part.upper), Real(1));
        rho = semi_axis + sqrt(semi_axis * semi_axis - 1);
    }
    return amplified_sum(g, degree, [&](long j) -> Real {
        if (j <= degree) return 4 * rho;  // The coefficients of (y - y0)^degree add up to this much more than the last.
        return degree == 0 ? rho : Real(rho * (j * (j + degree - 1)) / ((j - 1) * (j - degree)));
    });
}

/// For t^(s - 1) log^k t. A divisor d of the solve makes terms as large as t^s sum_i k!/(k - i)! |log t|^(k - i) / d^(i
/// + 1). With d = s > 0 that also bounds the integral of the factor's size. The least divisor is |m + s|, where m is
/// the whole number nearest to -s; it acts on the Taylor term of degree m, and if it is 0 a logarithm takes its place.
template <real_scalar Real>
sensitivity<Real> sensitivity_of_power(const piece<Real>& part, const chebyshev_series<Real>& g) {
    const weight_term<Real>& term = *part.factor;
    const Real s = term.primitive_exponent();
    const Real m = s > 0 ? Real(0) : Real(round(-s));
    const Real least = abs(m + s);
    const Real near = part.distance_to(term), far = near + part.width();
    Real worst_terms = 0, other_terms = 0, largest_power = 0, largest_log = 0;
    for (const Real* t : {&near, &far}) {
        if (*t == 0) continue;
        const Real power = std::max<Real>(pow(*t, s), underflow_threshold<Real>()), log_t = abs(log(*t));
        const auto terms = [&](const Real& divisor) -> Real {
            Real sum = 1 / divisor, log_power = 1;
            for (int k = 1; k <= term.order; ++k) sum = ((log_power *= log_t) + k * sum) / divisor;
            return power * sum;
        };
        worst_terms += least == 0 ? Real((1 + log_t) * terms(Real(1))) : terms(least);
        if (m > 0) other_terms += terms(Real(1));
        largest_power = std::max(largest_power, power);
        largest_log = std::max(largest_log, log_t);
    }
    Real mass = worst_terms;
    if (near > 0) {
        const Real length = std::min<Real>(log(far) - log(near), 1 / abs(s));
        const Real crude = largest_power * length * pow(largest_log, Real(term.order));
        mass = s > 0 ? std::min(mass, crude) : crude;
    }
    const auto degree = static_cast<long>(std::min<Real>(m, Real(g.size())));
    Real rounding = worst_terms * taylor_term_size(part, g, degree);
    if (m > 0) rounding += other_terms * taylor_term_size(part, g, 0);
    // What the solve loses to underflow is then multiplied by the powers of t and log t.
    rounding += underflow_threshold<Real>() * largest_power * (term.order + 1) *
                power(std::max(largest_log, Real(1)), Real(term.order));
    // t, s and log t are rounded, and then raised to powers.
    const bool is_s_exact = s - 1 == term.parameter && term.rest == 0;
    rounding *= 1 + abs(s) * (is_s_exact ? Real(1) : Real(1 + largest_log)) / 8 + Real(term.order) / 4;
    return {mass, mass, rounding};
}

/// The partial fractions are as large as the integral over the whole line, even where the piece misses the peak.
template <real_scalar Real>
sensitivity<Real> sensitivity_of_pair(const piece<Real>& part, const chebyshev_series<Real>& g) {
    const weight_term<Real>& term = *part.factor;
    const Real exponent = 1 - 2 * term.order;
    const auto power_of = [&](const Real& t) { return std::max<Real>(pow(t, exponent), underflow_threshold<Real>()); };
    const Real mass = pi<Real>() * power_of(part.distance_to(term));
    const Real logarithms = abs(log(part.distance_to(term))) * power_of(part.width());
    const Real terms = term.order * (pi<Real>() * power_of(term.parameter) + 4 * logarithms);
    return {mass, mass, terms * taylor_term_size(part, g, 0) * (1 + Real(term.order) / 32)};
}

/// By parts, a polynomial error d of degree n gives (2 max |d| + the variation of d) / frequency at most, and only its
/// ends count once the wave is faster than n^2.
template <real_scalar Real>
sensitivity<Real> sensitivity_of_wave(const piece<Real>& part, const chebyshev_series<Real>& g) {
    const Real frequency = abs(part.factor->parameter);
    const Real turns = frequency * part.width() / 2;
    const auto n = static_cast<long>(g.size());
    const Real smooth = (2 + std::min<Real>(Real(n), n * n / turns)) / frequency;
    const Real amplified = amplified_sum(g, 0, [&](long j) { return std::max<Real>(2 * j / turns, Real(1)); });
    return {part.width(), std::min(smooth, part.width()), 4 * amplified / frequency};
}

/// A finite part takes derivatives, so it makes the most of the last terms of a series: it is measured on two of them,
/// of which one may vanish by chance. The solve's own terms are as large as t^s over its least divisor.
template <real_scalar Real>
[[gnu::cold]] sensitivity<Real> sensitivity_of_finite_part(const piece<Real>& part, const chebyshev_series<Real>& g) {
    const weight_term<Real>& term = *part.factor;
    const Real s = term.primitive_exponent(), gap = abs(s - round(s));
    Real terms = 0;
    for (const Real& t : {Real(term.point - part.lower), Real(part.upper - term.point)}) {
        if (t == 0) continue;
        const Real per_log = abs(log(t)) + term.order + (gap == 0 ? Real(1) : Real(1 / gap));
        terms += std::max<Real>(pow(t, s), underflow_threshold<Real>()) * pow(per_log, Real(term.order + 1));
    }
    Real mass = terms;
    for (std::size_t degree = g.size() - 1; degree <= g.size(); ++degree) {
        chebyshev_series<Real> unit(degree + 1, Real(0));
        unit.back() = 1;
        mass += abs(finite_part(part, unit));
    }
    return {mass, mass, terms * amplified_sum(g, 0, [](long) { return 1; }) * (1 + abs(s) / 8)};
}

template <real_scalar Real>
sensitivity<Real> sensitivity_of(const piece<Real>& part, const chebyshev_series<Real>& g) {
    if (part.is_hypersingular()) return sensitivity_of_finite_part(part, g);
    if (part.factor->is_wave()) return sensitivity_of_wave(part, g);
    return part.factor->kind == term_kind::power ? sensitivity_of_power(part, g) : sensitivity_of_pair(part, g);
}

}  // namespace antiquad::detail::adaptive
