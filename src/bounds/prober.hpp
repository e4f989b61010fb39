#pragma once
// Encloses expressions on rectangles around a piece: in double where that serves, and otherwise in Arb.

#include <optional>
#include <vector>

#include "algebra/fast_arithmetic.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {

class prober {
public:
    /// The frame must outlive it.
    prober(const std::vector<expr>& outputs, const interval_frame& frame, budget& work);
    prober(const prober&) = delete;
    prober& operator=(const prober&) = delete;

    /// From now on (x, y) stands for middle + x major + i y minor, with the half axes of the Bernstein ellipse `rho`.
    void set_ellipse(const magnitude& rho);
    /// Evaluates on the rectangle; or, with `at_point`, at some point near it.
    void run(interval x, interval y, bool at_point = false);

    // What the last run found.
    magnitude upper(std::size_t output) const;
    /// A half-plane that holds the value, in quarter turns from the positive axis; -1 if there is none.
    int half_plane(std::size_t output) const;
    complex_ball value(std::size_t output) const;
    complex_ball argument() const { return ran_in_boxes_ ? small_argument_.to_ball() : argument_; }
    long cancellation_limit(long bits) const;

    /// The precision that Arb is run at.
    long bits() const { return bits_; }
    /// Leaves double for Arb, or else doubles the precision.
    void raise_precision();

    const ball& middle() const { return middle_; }
    /// The half axes.
    ball major() const;
    ball minor() const;

private:
    bool run_in_boxes(interval x, interval y, bool at_point);

    const interval_frame& frame_;
    budget& work_;
    program code_;
    long bits_;
    ball middle_;
    magnitude rho_;
    interval small_middle_;
    interval small_major_;
    interval small_minor_;
    std::optional<evaluator<box>> in_boxes_;
    std::optional<evaluator<complex_ball>> in_balls_;
    std::optional<complex_ball> axes_;  ///< major + i minor, once Arb has needed them.
    bool ran_in_boxes_ = false;
    box small_argument_;
    complex_ball argument_;
};

}  // namespace antiquad::detail
