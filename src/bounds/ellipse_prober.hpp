#pragma once
// A prober whose rectangles are given relative to a Bernstein ellipse around a piece.

#include "bounds/prober.hpp"

namespace antiquad::detail {

class ellipse_prober : public prober {
public:
    /// The frame must outlive it.
    ellipse_prober(const std::vector<expr>& outputs, const interval_frame& frame, budget& work);

    /// From now on (x, y) stands for middle + x major + i y minor, with the half axes of the ellipse `rho`.
    void set_ellipse(const magnitude& rho);
    /// Evaluates on the rectangle; or, with `at_point`, at some point near it.
    void run_on(interval x, interval y, bool at_point = false);
    /// That of the last run.
    complex_ball argument() const { return argument_ ? *argument_ : small_argument_.to_ball(); }

    const ball& middle() const { return middle_; }
    /// The half axes.
    ball major() const;
    ball minor() const;

private:
    const interval_frame& frame_;
    ball middle_;
    magnitude rho_;
    std::optional<complex_ball> axes_;  ///< major + i minor, once Arb has needed them.
    std::optional<complex_ball> argument_;

    // The same in double.
    interval small_middle_;
    box small_axes_;
    box small_argument_;
};

}  // namespace antiquad::detail
