#include "bounds/piece.hpp"

#include <algorithm>

namespace antiquad::detail {
namespace {

/// Integrating by parts, |integral of T_k(y) cos(w t + c) dt| <= (2 + 2k) / |w| over any part of the piece. Summed over
/// k >= n against rho^-k, with rho >= 4/3, that gives at most 4 (max(n, 2) + 1) / |w| in place of the length.
magnitude effective_weight(const piece& part, std::size_t term, double n) {
    const expr frequency = part.terms[term].frequency;
    if (!frequency) return part.weights[term];
    return std::min(part.weights[term],
                    magnitude(4 * (std::max(n, 2.0) + 1)) / accurate_constant(frequency, 16).lower());
}

/// The factor keeps its sign on each side of t = 1, where the logarithm changes sign.
ball absolute_integral(const piece& part, const piece_term& term, context& shared) {
    const ball a = accurate_constant(part.lower, ball_bits);
    const ball b = accurate_constant(part.upper, ball_bits);
    const factored_antiderivative<ball> primitive(factor_of(part, term), a, b, {ball(1)});
    const expr one = shared.nodes.number(1);
    if (term.log_power % 2 == 0 || shared.compare(part.lower, one) >= 0 || shared.compare(part.upper, one) <= 0) {
        return abs(primitive.integral());
    }
    return abs(primitive(1)) + abs(primitive.integral() - primitive(1));
}

}  // namespace

magnitude piece::size() const {
    magnitude sum = closed_size;
    for (std::size_t k = 0; k < terms.size(); ++k) sum += effective_weight(*this, k, 0) * typical[k];
    return sum;
}

std::vector<expr> piece::regular_parts() const {
    std::vector<expr> parts;
    parts.reserve(terms.size());
    for (const piece_term& term : terms) parts.push_back(term.regular);
    return parts;
}

bool piece::has_factor() const {
    return !poles.empty() ||
           std::any_of(terms.begin(), terms.end(), [](const piece_term& t) { return t.has_factor(); });
}

std::vector<guard> guards_around(const piece& part) { return guards_of(part.regular_parts(), part.needs); }

pole_factor<ball> factor_of(const std::vector<piece_pole>& poles) {
    pole_factor<ball> factor;
    for (const piece_pole& pole : poles) {
        if (pole.real) {
            factor.poles.push_back({accurate_constant(pole.real, ball_bits), 0, pole.order});
        } else {
            const complex_ball z = pole.refiner->refine(pole.upper, ball_bits);
            factor.poles.push_back({z.real(), z.imaginary(), pole.order});
        }
    }
    return factor;
}

any_factor<ball> factor_of(const piece& part, const piece_term& term) {
    if (term.exponent) return power_log_factor<ball>{0, accurate_constant(term.exponent, ball_bits), term.log_power};
    if (term.frequency) {
        return oscillating_factor<ball>{accurate_constant(term.frequency, ball_bits),
                                        term.is_sine ? -pi<ball>().scaled(-1) : ball(0)};
    }
    if (part.poles.empty()) return unit_factor<ball>{};
    return factor_of(part.poles);
}

std::vector<magnitude> factor_weights(const piece& part, context& shared) {
    constexpr long most_bits = 1L << 20;
    const expr length = part.upper - part.lower;
    std::vector<magnitude> weights;
    for (const piece_term& term : part.terms) {
        if (!term.exponent && part.poles.empty()) {
            weights.push_back(constant_at(length, probe_bits + part.extra_bits).upper());
            continue;
        }
        // Two denominators with a common zero leave the partial fractions indeterminate at any precision.
        const long limit =
            std::min(most_bits,
                     part.extra_bits +
                         cancellation_limit(term.regular * (term.exponent ? term.exponent : length) + part.lower, 256));
        ball weight = ball::indeterminate();
        for (long bits = probe_bits + part.extra_bits; weight.accurate_bits() < 4 && bits < 2 * limit; bits *= 2) {
            const ball_precision scope(bits);
            shared.work.poll();
            weight = absolute_integral(part, term, shared);
        }
        weights.push_back(weight.accurate_bits() < 4 ? magnitude::infinity() : weight.upper());
    }
    return weights;
}

magnitude absolute_bound(const piece& part) {
    if (part.closed_part) return magnitude::infinity();
    magnitude sum;
    for (std::size_t k = 0; k < part.terms.size(); ++k) sum += part.weights[k] * part.ellipses.front().bounds[k];
    return sum;
}

/// The coefficients of g obey |a_k| <= 2 M rho^-k, and at the roots of T_n each T_k with k >= n aliases to a lower
/// one or to 0. So |g - p| <= 2 sum_(k >= n) |a_k| <= 4 M rho^-n / (1 - 1/rho).
magnitude interpolation_error(const piece& part, const ellipse_bound& ellipse, std::size_t n) {
    magnitude weighted;
    for (std::size_t k = 0; k < part.terms.size(); ++k) {
        weighted += effective_weight(part, k, static_cast<double>(n)) * ellipse.bounds[k];
    }
    magnitude tail;
    mag_geom_series(tail.get(), (magnitude(1) / ellipse.rho).get(), n);
    return (weighted * tail).scaled(2);
}

magnitude interpolation_error(const piece& part, std::size_t n) {
    if (part.exact_nodes > 0 && n >= part.exact_nodes) return {};
    magnitude least = magnitude::infinity();
    for (const ellipse_bound& ellipse : part.ellipses) least = std::min(least, interpolation_error(part, ellipse, n));
    return least;
}

double nodes_needed(const piece& part, const ellipse_bound& ellipse, const magnitude& tolerance) {
    double n = 1;
    for (int pass = 0; pass < 2; ++pass) {  // a wave's weight depends on n
        magnitude weighted;
        for (std::size_t k = 0; k < part.terms.size(); ++k)
            weighted += effective_weight(part, k, n) * ellipse.bounds[k];
        if (weighted.is_zero()) return 1;
        n = std::clamp(((weighted / tolerance).log2() + 3) / ellipse.rho.log2(), 1.0, 1e15);
    }
    return n;
}

double nodes_needed(const piece& part, const magnitude& tolerance) {
    double least = part.exact_nodes > 0 ? static_cast<double>(part.exact_nodes) : 1e15;
    for (const ellipse_bound& ellipse : part.ellipses) least = std::min(least, nodes_needed(part, ellipse, tolerance));
    return least;
}

}  // namespace antiquad::detail
