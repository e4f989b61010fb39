#pragma once
// Proves that expressions are analytic inside a Bernstein ellipse, and bounds them, from rectangles that cover its
// upper half. Only the boundary is evaluated:
//
//   - a denominator that is analytic inside has as many zeros there as it makes turns along the boundary;
//   - an analytic function that avoids (-inf, 0] on the boundary avoids it inside, as that cut reaches infinity;
//   - an analytic function is largest on the boundary.

#include <optional>
#include <vector>

#include "bounds/ellipse_prober.hpp"
#include "bounds/guards.hpp"
#include "bounds/piece.hpp"

namespace antiquad::detail {

struct ellipse_scan {
    std::optional<ellipse_bound> proved = {};
    ellipse_bound sampled = {};  ///< The largest values seen at single points: what the bounds would be at best.

    /// If nothing was proved: the guard that has zeros inside, if one was found, and their number.
    const guard* obstacle = nullptr;
    int zeros = 0;
};

/// The rho that a scan takes for 2^log2_rho.
magnitude rho_for(double log2_rho);

class ellipse_scanner {
public:
    /// Chooses a precision at which the formula can be told from its rounding errors, or both are far below the
    /// tolerance.
    ellipse_scanner(const piece& part, bool uses_taylor_forms, const magnitude& tolerance, context& shared);
    /// One that proves the guards, and never evaluates the terms.
    ellipse_scanner(const piece& part, context& shared);

    /// The ellipse with rho about 2^log2_rho. Bounds are tightened until within `slack_bits` of the sampled values.
    ellipse_scan scan(double log2_rho, const std::vector<piece_pole>& poles, double slack_bits);

    /// The values at the ends and the top of that ellipse: what its bounds would be at best.
    ellipse_bound glance(double log2_rho, const std::vector<piece_pole>& poles);

    /// The largest |regular part|, times the poles' polynomial, at points of the piece given as fractions of it.
    std::vector<magnitude> largest_at(const std::vector<double>& fractions, const std::vector<piece_pole>& poles);

    const std::vector<guard>& guards() const { return guards_; }
    const interval_frame& frame() const { return frame_; }
    long bits() const { return probe_.bits(); }
    bool looks_like_zero() const { return looks_like_zero_; }

private:
    class contour;

    ellipse_scanner(const piece& part, const std::vector<expr>& terms, bool uses_taylor_forms, context& shared);
    complex_ball all_terms() const;
    void raise_precision(const magnitude& negligible);
    void update_largest(std::span<magnitude> largest, const pole_factor<ball>& poles) const;

    context& shared_;
    interval_frame frame_;
    std::size_t term_count_;
    std::vector<guard> guards_;
    ellipse_prober probe_;
    bool is_confined_;  ///< To the region in which Taylor forms hold.
    bool looks_like_zero_ = false;
    bool signs_hold_ = false;  ///< One ellipse without their zeros settles the is_positive guards for good.
};

}  // namespace antiquad::detail
