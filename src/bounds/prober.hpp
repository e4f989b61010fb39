#pragma once
// Encloses expressions on rectangles, one for each variable: in double where that serves, and otherwise in Arb.

#include <optional>
#include <span>
#include <vector>

#include "algebra/fast_arithmetic.hpp"
#include "bounds/context.hpp"

namespace antiquad::detail {

class prober {
public:
    /// `bits` is the precision that Arb is run at.
    prober(const std::vector<expr>& outputs, long bits, bool may_use_double, budget& work);
    prober(const prober&) = delete;
    prober& operator=(const prober&) = delete;

    /// False if double does not serve. The caller then runs it in balls.
    bool try_run(std::span<const box> variables);
    void run(std::span<const complex_ball> variables);

    // What the last run found.
    magnitude upper(std::size_t output) const;
    /// A half-plane that holds the value, in quarter turns from the positive axis; -1 if there is none.
    int half_plane(std::size_t output) const;
    bool avoids_cut(std::size_t output) const;
    complex_ball value(std::size_t output) const;
    long cancellation_limit(long bits) const;

    long bits() const { return bits_; }
    /// Leaves double for Arb, or else doubles the precision.
    void raise_precision();

private:
    budget& work_;
    program code_;
    long bits_;
    std::optional<evaluator<box>> in_boxes_;
    std::optional<evaluator<complex_ball>> in_balls_;
    bool ran_in_boxes_ = false;
};

/// A point of the upper half of the unit circle, for s from 0 to 2, by rational functions that err by under 2^-50.
std::pair<double, double> on_circle(double s);
/// A rectangle that holds an arc of it, which must lie within one quadrant.
box around_arc(double from, double to);

}  // namespace antiquad::detail
