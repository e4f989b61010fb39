#pragma once
// A piece of the plan: an interval on which the integrand is a sum of factor * regular part, and the proof that each
// regular part is analytic and bounded around it.

#include <antiquad/collocation/factor.hpp>

#include <memory>
#include <vector>

#include "algebra/newton.hpp"
#include "bounds/context.hpp"
#include "bounds/guards.hpp"

namespace antiquad::detail {

/// factor(t) * regular(t). The factor is t^exponent log^log_power t if there is an exponent; cos or sin(frequency t)
/// if there is a frequency; and otherwise 1, or the piece's poles.
struct piece_term {
    expr regular;
    expr exponent = {};
    int log_power = 0;
    expr frequency = {};
    bool is_sine = false;
    expr twist = {};  ///< With an exponent, on a piece from 0: the factor is also cos or sin(twist log t).

    bool has_factor() const { return exponent || frequency; }
};

/// A zero of a denominator that is factored out: an exact real constant, or a conjugate pair.
struct piece_pole {
    expr denominator;
    int order;
    expr real = {};
    complex_ball upper = {};
    std::shared_ptr<const zero_refiner> refiner = {};
};

/// The regular parts, times the poles' polynomial, are analytic and at most `bounds` in the Bernstein ellipse `rho`.
struct ellipse_bound {
    magnitude rho;
    std::vector<magnitude> bounds;
};

/// Which part of the user's interval something stands for.
struct placement {
    expr low = {};  ///< The ends, in x; null for infinity.
    expr high = {};
    expr local = {};  ///< The piece's own variable, as an expression in x.
    bool rises = true;
    std::string variable_change = {};  ///< In words; empty for x itself.
    const strand* route = nullptr;
};

/// coefficient r^exponent log^log_power r, at a distance r along the path from a singular point.
struct dropped_term {
    expr exponent;
    int log_power;
    expr coefficient;
};

class series_plan;

struct piece {
    expr lower;  ///< The ends, in the piece's own variable.
    expr upper;
    std::vector<piece_term> terms;
    conditions needs = {};  ///< For the terms to be the integrand.
    std::vector<piece_pole> poles = {};
    std::vector<ellipse_bound> ellipses = {};

    std::size_t exact_nodes = 0;  ///< If the regular parts are polynomials: as many nodes leave no error.

    std::vector<magnitude> weights = {};  ///< Bounds on the integral of each |factor|.
    std::vector<magnitude> typical = {};  ///< Estimates of each |regular part| on the interval.
    long extra_bits = 0;                  ///< What a sample was seen to lose to position and cancellation.
    bool looks_like_zero = false;         ///< The integrand cancelled at every precision tried.
    placement where = {};
    expr anchor = {};  ///< The x at which a power is factored out; null for none, and for infinity.

    /// If terms that are not integrable at the anchor were taken out: their primitive, which counts as 0 there.
    expr closed_part = {};
    magnitude closed_size = {};              ///< How large that is at the ends.
    std::vector<dropped_term> dropped = {};  ///< What a principal value needs other pieces to cancel.

    /// If not null, recurrences solve the piece, and the bounds in its ellipses may be infinite.
    std::shared_ptr<const series_plan> series = {};

    /// An estimate of the integral of |f|.
    magnitude size() const;
    std::vector<expr> regular_parts() const;
    /// Whether a term has a factor, or the piece has poles.
    bool has_factor() const;
};

/// All that must hold around the piece.
std::vector<guard> guards_around(const piece& part);

/// The factor of one term, without its twist, as the solver templates take it, at the calling thread's precision.
any_factor<ball> factor_of(const piece& part, const piece_term& term);
pole_factor<ball> factor_of(const std::vector<piece_pole>& poles);

/// Bounds on the integral of each |factor| over the piece.
std::vector<magnitude> factor_weights(const piece& part, context& shared);

/// A bound on the integral of |f| over the piece.
magnitude absolute_bound(const piece& part);

/// A bound on the error in the integral, over the piece or any part of it, from interpolating at n nodes.
magnitude interpolation_error(const piece& part, const ellipse_bound& ellipse, std::size_t n);
magnitude interpolation_error(const piece& part, std::size_t n);

/// An estimate of the least n for which that error is within the tolerance.
double nodes_needed(const piece& part, const ellipse_bound& ellipse, const magnitude& tolerance);
double nodes_needed(const piece& part, const magnitude& tolerance);

}  // namespace antiquad::detail
