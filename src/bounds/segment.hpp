#pragma once
// A part of the integral that is not yet a piece, and the changes of variable under which it is examined.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "bounds/piece.hpp"

namespace antiquad::detail {

/// A variable of integration, with the integrand that goes with it, Jacobian included.
struct chart {
    expr integrand;
    expr to_x;    ///< x, as an expression in this variable.
    expr from_x;  ///< This variable, as an expression in x.
    bool rises = true;
    int logarithms = 0;     ///< How many exponential substitutions led here.
    std::string name = {};  ///< In words; empty for x itself.
    bool is_straightened = false;
    bool may_cancel = false;  ///< The integrand is one term of a sum, and its divergence would prove nothing.
};

/// More exponential substitutions than this reach no scale that a formula can hold.
constexpr int most_logarithms = 3;

/// Why a segment was left to be examined again.
enum class stall {
    none,
    singular_point,
    loose_bounds,
    rapid_variation,
    no_tail_bound,
    slow_decay,
    endless_oscillation
};

struct endpoint {
    expr at;  ///< In the chart's variable; null for +inf.
    expr x;   ///< Null for either infinity.
};

struct segment {
    std::shared_ptr<const chart> map;
    endpoint lower;
    endpoint upper;

    /// Bounds the integral of |f|; or, if the segment is summed, the distance of its integral from `estimate`.
    magnitude bound = magnitude::infinity();
    ball estimate = {};
    bool is_summed = false;  ///< The bound says nothing of its parts.
    /// For a summed tail: other segments that were added to the plan, and whose integrals its estimate leaves out.
    std::shared_ptr<const std::vector<segment>> stand_ins = {};

    int failures = 0;  ///< Ancestors in a row that were split at a singularity, or doublings of a tail.
    int looseness = 0;
    expr formless = {};  ///< For a tail: the last integrand found to have no local form at infinity.
    stall difficulty = stall::none;
    const strand* route = nullptr;

    bool is_tail() const { return !upper.at; }
    endpoint point(expr at) const;
    placement where() const;

    /// The part between two of its points.
    segment part(endpoint from, endpoint to) const;
    /// The parts between the given points, which must be inside and in order.
    std::vector<segment> split(const std::vector<expr>& points) const;

    segment summed_as(const ball& integral) const;
    /// The tail as it was before it was summed, and the negatives of its stand-ins.
    std::vector<segment> without_stand_ins() const;
};

using examination = examination_of<segment, piece>;

/// The segment in a new variable s, where old = to_old(s) and s = from_old(old). `from` and `to` are the new ends, in
/// order; `reverses` says that they belong to the old upper and lower end.
segment change_variable(const segment& old, expr to_old, expr from_old, expr from, expr to, bool reverses);

/// The segment with the same variable and ends, and another integrand.
segment with_integrand(const segment& old, expr integrand);

/// Constants in rising order, each once.
std::vector<expr> in_order(std::vector<expr> points, context& shared);

/// [lower, upper] in x, cut at the breaks. A null end is infinite.
std::vector<segment> first_segments(expr integrand, expr lower, expr upper, std::vector<expr> breaks, context& shared);

/// Where to halve a finite segment: by length, or by ratio if it spans many orders of magnitude.
expr split_point(const segment& whole, const interval_frame& frame, context& shared);

/// The verdict for a point of the segment, in its chart, at which the integrand has no value for the given reason.
no_integral undefined_near(const segment& whole, const ball& at, const std::string& reason, context& shared);

/// Whether the sense of the integral drops powers that are not integrable at this end.
bool drops_powers_at(const endpoint& end, const context& shared);

/// The verdict for an end towards which the segment's integral diverges. Throws limit_reached if that proves nothing.
no_integral divergent_at(const segment& whole, const endpoint& end, const std::string& how, context& shared);

/// "x = 1/3" or "infinity".
std::string describe_place(expr x, context& shared);

}  // namespace antiquad::detail
